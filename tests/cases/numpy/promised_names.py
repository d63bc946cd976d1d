# Every name that hotloop promises exists. tools/numpy_docstrings.py reads this list too.
import numpy as np

NAMES = """
__version__ abs absolute add all allclose amax amin angle any append apply_along_axis arange arccos arccosh arcsin
arcsinh arctan arctan2 arctanh argmax argmin argpartition argsort argwhere around array array2string array_equal
array_split asanyarray asarray ascontiguousarray asfortranarray atleast_1d atleast_2d average bincount bitwise_and
bitwise_or bitwise_xor blackman block bool bool_ broadcast_arrays broadcast_to c_ can_cast cbrt ceil clip column_stack
complex128 complex64 complexfloating concatenate conj conjugate convolve copy copysign copyto corrcoef correlate cos
cosh count_nonzero cov cross cumprod cumsum deg2rad degrees delete diag diag_indices diagflat diagonal diff digitize
divide divmod dot double dstack dtype e einsum empty empty_like equal errstate euler_gamma exp exp2 expand_dims expm1
eye fabs fft.fft fft.fft2 fft.fftfreq fft.fftn fft.fftshift fft.ifft fft.ifft2 fft.ifftn fft.ifftshift fft.irfft
fft.irfft2 fft.irfftn fft.rfft fft.rfft2 fft.rfftfreq fft.rfftn fill_diagonal finfo fix flatnonzero flip fliplr flipud
float16 float32 float64 float_power floating floor floor_divide fmax fmin fmod frexp frombuffer fromfile fromfunction
fromiter full full_like gcd generic genfromtxt geomspace get_printoptions gradient greater greater_equal hamming hanning
heaviside histogram histogram2d hsplit hstack hypot identity iinfo imag indices inf inner insert int16 int32 int64 int8
int_ integer interp intersect1d intp invert isclose iscomplex iscomplexobj isfinite isfortran isin isinf isnan isreal
isscalar issubdtype ix_ kaiser kron lcm ldexp left_shift less less_equal lexsort lib.stride_tricks.sliding_window_view
linalg.LinAlgError linalg.cholesky linalg.cond linalg.det linalg.eig linalg.eigh linalg.eigvals linalg.eigvalsh
linalg.inv linalg.lstsq linalg.matrix_power linalg.matrix_rank linalg.multi_dot linalg.norm linalg.pinv linalg.qr
linalg.slogdet linalg.solve linalg.svd linspace load loadtxt log log10 log1p log2 logaddexp logical_and logical_not
logical_or logical_xor logspace matmul max maximum mean median meshgrid mgrid min minimum mod modf moveaxis multiply nan
nan_to_num nanargmax nanargmin nanmax nanmean nanmedian nanmin nanpercentile nanstd nansum nanvar ndarray ndarray.T
ndarray.all ndarray.any ndarray.argmax ndarray.argmin ndarray.argsort ndarray.astype ndarray.base ndarray.clip
ndarray.conj ndarray.conjugate ndarray.copy ndarray.cumprod ndarray.cumsum ndarray.diagonal ndarray.dot ndarray.dtype
ndarray.fill ndarray.flags ndarray.flat ndarray.flatten ndarray.imag ndarray.item ndarray.itemsize ndarray.max
ndarray.mean ndarray.min ndarray.nbytes ndarray.ndim ndarray.nonzero ndarray.prod ndarray.put ndarray.ravel ndarray.real
ndarray.repeat ndarray.reshape ndarray.round ndarray.searchsorted ndarray.shape ndarray.size ndarray.sort
ndarray.squeeze ndarray.std ndarray.strides ndarray.sum ndarray.swapaxes ndarray.take ndarray.tobytes ndarray.tofile
ndarray.tolist ndarray.trace ndarray.transpose ndarray.var ndarray.view ndenumerate ndim ndindex negative newaxis
nextafter nonzero not_equal number ogrid ones ones_like outer pad partition percentile pi piecewise poly1d polyder
polyfit polynomial.legendre.leggauss polyval positive power printoptions prod ptp put_along_axis quantile r_ rad2deg
radians random.Generator random.Generator.beta random.Generator.binomial random.Generator.chisquare
random.Generator.choice random.Generator.dirichlet random.Generator.exponential random.Generator.gamma
random.Generator.geometric random.Generator.integers random.Generator.laplace random.Generator.lognormal
random.Generator.multinomial random.Generator.multivariate_normal random.Generator.normal random.Generator.permutation
random.Generator.poisson random.Generator.random random.Generator.shuffle random.Generator.spawn
random.Generator.standard_normal random.Generator.standard_t random.Generator.uniform random.MT19937 random.PCG64
random.RandomState random.SeedSequence random.beta random.binomial random.chisquare random.choice random.default_rng
random.dirichlet random.exponential random.gamma random.geometric random.get_state random.laplace random.lognormal
random.multinomial random.multivariate_normal random.normal random.permutation random.poisson random.rand random.randint
random.randn random.random random.random_sample random.seed random.set_state random.shuffle random.standard_normal
random.standard_t random.uniform ravel ravel_multi_index real reciprocal remainder repeat reshape resize result_type
right_shift rint roll roots rot90 round s_ save savetxt savez savez_compressed searchsorted select set_printoptions
setdiff1d seterr shape shares_memory sign signbit sin sinc single sinh size sort spacing split sqrt square squeeze stack
std subtract sum swapaxes take take_along_axis tan tanh tensordot testing.assert_allclose testing.assert_almost_equal
testing.assert_array_almost_equal testing.assert_array_equal tile trace transpose trapezoid tri tril tril_indices triu
triu_indices true_divide trunc typing.NDArray uint16 uint32 uint64 uint8 union1d unique unravel_index unwrap vander var
vdot vectorize vsplit vstack where zeros zeros_like
""".split()

for name in NAMES:
    first, *rest = name.split(".")
    found = np.zeros((2, 2)) if first == "ndarray" else getattr(np, first)
    for step in rest:
        found = getattr(np.random.default_rng(0) if found is np.random.Generator else found, step)
print(len(NAMES), "names")
