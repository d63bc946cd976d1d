//! What NumPy has and hotloop lacks, and arrays under the limits.

use crate::support::{MODES, script};

/// `check` and a run must name the same feature.
#[test]
fn what_is_missing_is_named_before_and_during_a_run() {
    for (statement, feature) in [
        ("np.matrix([[1]])", "numpy.matrix"),
        ("np.ma.array([1])", "numpy.ma"),
        ("import numpy.ma", "numpy.ma"),
        ("from numpy import memmap", "numpy.memmap"),
        ("from numpy import *; nditer", "numpy.nditer"),
        ("np.random.Philox(1)", "numpy.random.Philox"),
        ("from numpy import lib as tools; tools.Arrayterator", "numpy.lib.Arrayterator"),
        ("np.zeros(3, dtype=object)", "the NumPy dtype object"),
        ("np.zeros(3, dtype='datetime64[s]')", "the NumPy dtype datetime64"),
        ("np.zeros(3, dtype=[('x', float)])", "structured dtypes"),
        ("np.zeros(3).astype(str)", "the NumPy dtype str"),
        ("np.array(['a', 'b'])", "str"),
        ("np.add(1, 2, signature='dd->d')", "numpy.add(signature=...)"),
        ("from numpy import load, save; save('x', [1]); load('x.npy', mmap_mode='r')", "numpy.load(mmap_mode=...)"),
        ("np.genfromtxt(['a', '1'], names=True)", "genfromtxt(names=...)"),
    ] {
        let folder = script(format!("import numpy as np\n{statement}"));
        for command in ["check", "run"] {
            let stderr = folder.hotloop(&[command, "main.py"]).fails(1, feature).stderr;
            assert!(stderr.contains("not support") && stderr.contains("main.py:2:"), "{statement}: {stderr}");
        }
    }
}

#[test]
fn a_missing_attribute_is_unsupported_only_if_numpy_has_it() {
    for (expression, error) in [
        ("np.zeros(3).ctypes", "not support numpy.ndarray.ctypes"),
        ("np.float", "AttributeError: module 'numpy' has no attribute 'float'"),
        ("np.linalg.expm", "AttributeError: module 'numpy.linalg' has no attribute 'expm'"),
        ("np.zeros(3).append", "AttributeError: 'numpy.ndarray' object has no attribute 'append'"),
        ("np.float64(1).nope", "AttributeError: 'numpy.float64' object has no attribute 'nope'"),
    ] {
        script(format!("import numpy as np\n{expression}")).hotloop(&["main.py"]).fails(1, error);
    }
}

#[test]
fn check_passes_what_runs() {
    let text = "
import numpy as np, numpy.linalg as la
from numpy import fft
from numpy.random import default_rng
kind, nothing = float, None
print(np.array(['1.5'], dtype=float), np.zeros(1, dtype=kind, like=nothing), np.ones(1, dtype='<i4', like=None).astype(int))
print(la.norm([1]), fft.fft([1]).real, default_rng(1).integers(1), np.pi.real, np.add.reduce([1]), np.r_[1])";
    assert_eq!(script(text).hotloop(&["check", "main.py"]).success(), "");
    assert_eq!(script(text).hotloop(&["main.py"]).success(), "[1.5] [0.] [1]\n1.0 [1.] 0 3.141592653589793 1 [1]\n");
}

#[test]
fn long_operations_stop_for_the_timeout() {
    for operation in ["a @ a", "np.sort(a, axis=None)", "np.linalg.eig(a)", "np.fft.fft2(a)", "np.exp(a)"] {
        let text = format!("import numpy as np\na = np.tri(1500)\nwhile True: {operation}");
        script(&text).hotloop(&["--timeout", "0.3", "main.py"]).fails(3, "main.py:");
    }
}

#[test]
fn arrays_count_towards_the_memory_limit_until_they_are_dropped() {
    let churn = "import numpy as np\nfor i in range(300): a = np.zeros(10**6)\nprint(a.size)";
    let hoard = "import numpy as np\nkept = [np.zeros(10**6) for i in range(300)]";
    for mode in MODES {
        let arguments = ["--jit", mode, "--max-memory", "100M", "main.py"];
        assert_eq!(script(churn).hotloop(&arguments).success(), "1000000\n");
        assert!(script(hoard).hotloop(&arguments).stderr.contains("memory limit"));
    }
    script("import numpy as np\nnp.zeros(10**12)").hotloop(&["main.py"]).fails(1, "MemoryError");
}
