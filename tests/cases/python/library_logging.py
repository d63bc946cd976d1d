import io
import logging
import sys
import time
import traceback
import warnings

logging.basicConfig(stream=sys.stdout, level="INFO")
logging.basicConfig(level=logging.DEBUG)
logging.debug("hidden")
logging.info("%d%% of %s", 50, "them")
logging.warning("%(a)s", {"a": 1})
logging.log(25, "100% plain")

leaf = logging.getLogger("app.db.pool")
app = logging.getLogger("app")
print(leaf, leaf.parent, app.getChild("db").parent, leaf.parent.name, logging.root.handlers, logging.getLogger("root"))
kept = io.StringIO()
handler = logging.StreamHandler(kept)
handler.setFormatter(logging.Formatter("{levelname:>8}|{name}|{who}|{message}", style="{", defaults={"who": "-"}))
handler.addFilter(lambda record: "secret" not in record.msg)
app.addHandler(handler)
app.setLevel(logging.DEBUG)
leaf.debug("reaches both")
app.propagate = False
leaf.error("secret")
logging.LoggerAdapter(leaf, {"who": "ann"}).critical("only %s", "here")
logging.disable(logging.ERROR)
leaf.error("disabled")
logging.disable(logging.NOTSET)
print(kept.getvalue(), leaf.getEffectiveLevel(), logging.getLevelName("INFO"), logging.Filter("app.d").filter(leaf))

record = logging.makeLogRecord({"msg": "late", "created": 1e9, "msecs": 7})
formatter = logging.Formatter("$asctime $message", style="$")
logging.Formatter.converter = time.gmtime
print(formatter.format(record), logging.LogRecord("n", 10, "a/b.py", 3, "m", (), None).module)
for bad in lambda: app.setLevel("LOUD"), lambda: logging.Formatter("plain"), lambda: app.info("", extra={"lineno": 1}):
    try:
        bad()
    except (ValueError, KeyError) as error:
        print(repr(error))


def fail(depth):
    if depth:
        fail(depth - 1)
    raise KeyError("inner")


logging.basicConfig(stream=(kept := io.StringIO()), format="%(levelno)s %(message)s", force=True)
try:
    try:
        fail(5)
    except KeyError as error:
        raise ValueError("outer") from error
except ValueError as error:
    error.add_note("a note")
    logging.exception("it failed")
    print([(call.name, call.lineno, call.line) for call in traceback.extract_tb(error.__traceback__)])
    script = error.__traceback__.tb_frame.f_code.co_filename
logging.captureWarnings(True)
warnings.warn_explicit("captured", UserWarning, "nowhere.py", 1)
print(kept.getvalue().replace(script, "FILE"), traceback.format_exc())
traceback.print_exception(ExceptionGroup("all", [OSError(), ExceptionGroup("some", [TypeError(1)])]), file=sys.stdout)
