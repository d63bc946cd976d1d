"""Everyday use of fractions, decimal and statistics, with their errors."""
import copy
import math
import statistics as st
from decimal import *
from fractions import Fraction as F

D = Decimal


def show(*thunks):
    for thunk in thunks:
        try:
            print(repr(thunk()))
        except Exception as error:
            print(f"{type(error).__name__}: {error}")


# Fractions.
show(lambda: F(), lambda: F(6, -4), lambda: F(" -3/9 "), lambda: F("1.25e-1"), lambda: F(0.1), lambda: F(D("1.10")))
show(lambda: F(F(1, 2), 3), lambda: F(True), lambda: F.from_float(0.5), lambda: f"{F(1, 3)}")
show(lambda: F(1, 0), lambda: F("x"), lambda: F(1.5, 2), lambda: F([]), lambda: F(1, 2) / 0, lambda: F(0) ** -1)
show(lambda: F(1, 2) + "a", lambda: F(1, 2) < "a", lambda: F(math.inf), lambda: f"{F(1, 3):.2f}")
show(lambda: sum(F(1, n) for n in range(1, 30)), lambda: F(math.pi).limit_denominator(1000), lambda: F(1, 2) + 1j)
show(lambda: F(8, 27) ** F(1, 3), lambda: {0.5: 1}[F(1, 2)])
show(lambda: sorted([F(1, 2), 0.3, 1, F(-1)]), lambda: copy.deepcopy([F(1, 2)]), lambda: F(7, 2).numerator)
show(lambda: round(F(5, 2)), lambda: "%.3f %d" % (F(1, 3), F(7, 2)))

# Decimals.
show(lambda: getcontext(), lambda: D("0.1") + D("0.2"), lambda: D(1) / 3, lambda: D("1.30") * 2, lambda: D(0.1))
show(lambda: D((1, (1, 5), -1)), lambda: D(2).sqrt(), lambda: D(1).exp(), lambda: D(10).ln())
show(lambda: D("2.675").quantize(D("0.01")), lambda: D("2.665").quantize(D("0.01"), rounding=ROUND_HALF_UP))
show(lambda: round(D("2.5")), lambda: round(D("2.55"), 1))
show(lambda: D(-7) // 2, lambda: D(-7) % 2, lambda: D(2) ** 100, lambda: D(4) ** D("0.5"), lambda: pow(D(7), 50, 11))
show(lambda: D("1200").normalize(), lambda: D("1.5").as_tuple(), lambda: D("1e-7"))
show(lambda: f"{D('1234567.891'):,.2f}", lambda: f"{D('-0.5'):08.1%}", lambda: f"{D('12345'):.2e}")
show(lambda: f"{D('inf'):>10}", lambda: f"{D('1.50')}", lambda: f"{D(1):d}")
show(lambda: D("1.5") == 1.5, lambda: D("0.1") == 0.1, lambda: D("0.5") == F(1, 2), lambda: F(1, 3) < D("0.4"))
show(lambda: hash(D("2.50")) == hash(2.5), lambda: math.sqrt(D(4)), lambda: sum([D(1), 2]))
show(lambda: D("abc"), lambda: D(1) / 0, lambda: D(0) / 0, lambda: D(1) % 0, lambda: D([]))
show(lambda: D(None), lambda: D(-1).sqrt(), lambda: D("1e999999") * 10, lambda: D("nan") < 1, lambda: int(D("nan")))
show(lambda: D(10**30).quantize(D("0.1")), lambda: D(10**40) // 1, lambda: Context(prec=0))
show(lambda: Context(prec=3).create_decimal("1.2345"), lambda: len(str(D(7**9000))))

# Statistics.
show(lambda: st.mean([1, 2, 3]), lambda: st.mean([1, 2]), lambda: st.mean([0.1] * 3), lambda: st.mean([F(1, 2), 1]))
show(lambda: st.mean([1.0, math.inf]), lambda: st.fmean([1, 2], [3, 1]))
show(lambda: st.median([3, 1, 2, 4]), lambda: st.mode("abbc"), lambda: st.variance([1, 2, 4]))
show(lambda: st.stdev([1.5, 2.5, 2.75]), lambda: st.pvariance([1, 2, 3], 2))
show(lambda: st.harmonic_mean([40, 60]), lambda: st.geometric_mean([54, 24, 36]))
show(lambda: st.quantiles(range(10), n=3, method="inclusive"))
show(lambda: st.mean([]), lambda: st.median([]), lambda: st.mode([]), lambda: st.stdev([1]), lambda: st.pstdev([]))
show(lambda: st.mean(["a"]), lambda: st.mean([D(1), 0.5]), lambda: st.harmonic_mean([1, -1]))

with localcontext() as context:
    context.prec = 120
    print(D(2).sqrt(), D(1) / 7, D(1).exp(), D(2).ln(), sep="\n")
print(getcontext().prec, D(1) / 7)
