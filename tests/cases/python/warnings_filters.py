import io
import sys
import warnings


def shown(action):
    """What an action writes to standard error."""
    sys.stderr = io.StringIO()
    try:
        action()
    finally:
        text, sys.stderr = sys.stderr.getvalue(), sys.__stderr__
    print(text.replace(__file__, "FILE"), end="--\n")


def repeat():
    for i in range(300):
        warnings.warn("again")
        warnings.warn(f"number {i % 2}", RuntimeWarning)
    warnings.warn("again")


def twice():
    for _ in range(2):
        warnings.warn("Some text (here)")
        warnings.warn("Some text (here)")
        warnings.warn(FutureWarning("instance", 2), UserWarning)


print(warnings.filters)
shown(repeat)
shown(repeat)
for category in DeprecationWarning, PendingDeprecationWarning, ResourceWarning:
    shown(lambda: warnings.warn("old", category))
for action in "always", "default", "module", "once", "ignore":
    with warnings.catch_warnings(action=action):
        shown(twice)

for pattern in "some", "text", ".*TEXT", r"some text \(here\)$", r"so{1,2}me\ t[a-e[]x|\(", "some{", r"some\Z":
    with warnings.catch_warnings(record=True) as log:
        warnings.filterwarnings("ignore", pattern)
        twice()
    print(pattern, [w.lineno for w in log])
for options in {"module": "__ma"}, {"module": "__MA"}, {"lineno": 25}, {"category": FutureWarning}:
    with warnings.catch_warnings(record=True) as log:
        warnings.filterwarnings("ignore", **options)
        twice()
        print(warnings.filters[0], [w.lineno for w in log])
print(str(log[0]).replace(__file__, "FILE"), log[0].source)

with warnings.catch_warnings():
    warnings.simplefilter("error", (RuntimeWarning, FutureWarning))
    warnings.simplefilter("ignore", append=True)
    warnings.simplefilter("ignore", append=True)
    print(len(warnings.filters))
    caught = 0
    for _ in range(200):
        try:
            twice()
        except FutureWarning as error:
            caught += error.args[1]
    print(caught)
    warnings.resetwarnings()
    print(warnings.filters)
print(len(warnings.filters))

with warnings.catch_warnings():
    warnings.showwarning = lambda message, category, filename, lineno, file, line: print(repr(message), lineno, file)
    twice()
    with warnings.catch_warnings(record=True) as log:
        twice()
    print(len(log))
standard = warnings.formatwarning
warnings.formatwarning = lambda message, category, *rest: f"{category.__name__}! {message}\n"
shown(twice)
warnings.formatwarning = standard
print(repr(standard("m", UserWarning, "nowhere.py", 3)), repr(standard("m", UserWarning, "nowhere.py", 3, "  x = 1")))
warnings.showwarning("direct", UserWarning, "nowhere.py", 1, sys.stdout)
registry = {}
for _ in range(2):
    shown(lambda: warnings.warn_explicit("explicit", UserWarning, __file__, 2))
    shown(lambda: warnings.warn_explicit("registered", UserWarning, "other.py", 7, registry=registry))
shown(lambda: warnings.warn(42))
shown(lambda: warnings.warn("far out", stacklevel=99))

manager = warnings.catch_warnings(record=True)
for mistake in (
    lambda: warnings.warn("x", int),
    lambda: warnings.warn("x", "y"),
    lambda: warnings.warn("x", stacklevel="2"),
    lambda: warnings.simplefilter("sometimes"),
    lambda: warnings.filterwarnings("ignore", RuntimeWarning),
    lambda: warnings.filterwarnings("ignore", category=int),
    lambda: manager.__exit__(),
    lambda: (manager.__enter__(), manager.__enter__()),
):
    try:
        mistake()
    except Exception as error:
        print(type(error).__name__, error)
