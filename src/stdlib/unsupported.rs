//! What CPython has and hotloop lacks, so that an error can tell a missing feature from a mistake.

use super::import::library_names;
use super::numpy;
use crate::model;

const BUILTINS: &str = "eval exec compile __import__ globals locals memoryview help breakpoint aiter anext \
    copyright credits license __builtins__ __build_class__";

const STANDARD_MODULES: &str = "__main__ \
    abc aifc antigravity argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect \
    builtins bz2 cProfile calendar cgi cgitb chunk cmath cmd code codecs codeop collections colorsys compileall \
    concurrent configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses datetime dbm \
    decimal difflib dis distutils doctest email encodings ensurepip enum errno faulthandler fcntl filecmp fileinput \
    fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip hashlib heapq \
    hmac html http idlelib imaplib imghdr imp importlib inspect io ipaddress itertools json keyword lib2to3 \
    linecache locale logging lzma mailbox mailcap marshal math mimetypes mmap modulefinder msilib msvcrt \
    multiprocessing netrc nis nntplib nt ntpath nturl2path numbers opcode operator optparse os ossaudiodev pathlib \
    pdb pickle pickletools pipes pkgutil platform plistlib poplib posix posixpath pprint profile pstats pty pwd \
    py_compile pyclbr pydoc pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy \
    sched secrets select selectors shelve shlex shutil signal site smtpd smtplib sndhdr socket socketserver spwd \
    sqlite3 sre_compile sre_constants sre_parse ssl stat statistics string stringprep struct subprocess sunau \
    symtable sys sysconfig syslog tabnanny tarfile telnetlib tempfile termios textwrap this threading time timeit \
    tkinter token tokenize tomllib trace traceback tracemalloc tty turtle turtledemo types typing unicodedata \
    unittest urllib uu uuid venv warnings wave weakref webbrowser winreg winsound wsgiref xdrlib xml xmlrpc zipapp \
    zipfile zipimport zlib zoneinfo";

fn lists(names: &str, wanted: &str) -> bool {
    names.split(' ').any(|name| name == wanted)
}

pub fn is_builtin(name: &str) -> bool {
    lists(BUILTINS, name)
}

/// Whether CPython's module has a member that hotloop's lacks.
pub fn is_member(module: &str, member: &str) -> bool {
    let lacking = match module {
        _ if numpy::has(module, member) => return true,
        // These have hundreds of members, which vary with the platform.
        "os" | "sys" => return !member.starts_with("__"),
        "__future__" => "all_feature_names barry_as_FLUFL",
        "contextlib" => {
            "AbstractAsyncContextManager AsyncContextDecorator AsyncExitStack aclosing asynccontextmanager chdir"
        }
        "copy" => "Error",
        "csv" => "Sniffer",
        "decimal" => "HAVE_CONTEXTVAR HAVE_THREADS",
        "doctest" => {
            "COMPARISON_FLAGS DebugRunner DocFileSuite DocTest DocTestFailure DocTestFinder DocTestParser \
            DocTestRunner DocTestSuite Example OutputChecker REPORTING_FLAGS UnexpectedException debug \
            debug_src register_optionflag script_from_examples set_unittest_reportflags testfile \
            testsource"
        }
        "enum" => "global_enum global_enum_repr global_flag_repr global_str pickle_by_enum_name pickle_by_global_name",
        "io" => "BlockingIOError BufferedRWPair IncrementalNewlineDecoder open_code text_encoding",
        "json" => "scanner",
        "json.decoder" => "BACKSLASH JSONArray JSONObject NaN NegInf PosInf WHITESPACE py_scanstring scanstring",
        "json.encoder" => "ESCAPE ESCAPE_ASCII ESCAPE_DCT _make_iterencode c_make_encoder",
        "numba" => {
            "carray cfunc cuda extending farray get_parallel_chunksize parallel_chunksize pndindex \
            set_parallel_chunksize stencil threading_layer"
        }
        "numpy.random" => {
            "PCG64DXSM Philox SFC64 bit_generator get_bit_generator hypergeometric logseries mtrand \
            negative_binomial noncentral_chisquare noncentral_f random_integers set_bit_generator triangular vonmises \
            wald zipf"
        }
        "operator" => "length_hint",
        "os.path" => {
            "altsep commonpath defpath devnull expanduser expandvars getatime getctime getmtime ismount \
            lexists samefile sameopenfile samestat supports_unicode_filenames"
        }
        "pathlib" => "PureWindowsPath WindowsPath",
        "random" => "SystemRandom",
        "re" => "Scanner template",
        "time" => {
            "CLOCK_BOOTTIME CLOCK_MONOTONIC CLOCK_MONOTONIC_RAW CLOCK_PROCESS_CPUTIME_ID CLOCK_REALTIME \
            CLOCK_TAI CLOCK_THREAD_CPUTIME_ID altzone clock_getres clock_gettime clock_gettime_ns clock_settime \
            clock_settime_ns daylight get_clock_info pthread_getcpuclockid timezone tzname tzset"
        }
        "types" => {
            "AsyncGeneratorType CellType ClassMethodDescriptorType CodeType CoroutineType FrameType \
            GetSetDescriptorType MemberDescriptorType MethodWrapperType WrapperDescriptorType coroutine"
        }
        "typing" => {
            "ParamSpecArgs ParamSpecKwargs clear_overloads dataclass_transform get_args get_origin \
            get_overloads get_type_hints is_typeddict no_type_check_decorator reveal_type"
        }
        _ => return false,
    };
    lists(lacking, member)
}

/// The advice for an import that found nothing.
pub fn why_no_module(name: &str) -> String {
    let package = name.split('.').next().unwrap_or(name);
    if numpy::has_module(name) {
        return format!("hotloop does not support {name}");
    }
    if lists(STANDARD_MODULES, package) {
        return format!("hotloop does not support the standard module '{name}'");
    }
    match model::closest(name, library_names()) {
        Some(meant) => format!("did you mean '{meant}'?"),
        None => format!(
            "'{package}' is not available here: hotloop does not support packages or third-party libraries, only its \
             own standard modules, NumPy and single files beside the script"
        ),
    }
}
