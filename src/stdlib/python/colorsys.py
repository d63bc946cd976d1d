"""Colours as RGB, YIQ, HLS and HSV, each part from 0 to 1."""

__all__ = ["rgb_to_yiq", "yiq_to_rgb", "rgb_to_hls", "hls_to_rgb", "rgb_to_hsv", "hsv_to_rgb"]

ONE_THIRD, ONE_SIXTH, TWO_THIRD = 1 / 3, 1 / 6, 2 / 3
# What I and Q each add to red, green and blue.
_CHROMA = (0.9468822170900693, 0.6235565819861433), (-0.27478764629897834, -0.6356910791873801), (-1.1085450346420322, 1.7090069284064666)


def rgb_to_yiq(r, g, b):
    luma = 0.3 * r + 0.59 * g + 0.11 * b
    red, blue = r - luma, b - luma
    return luma, 0.74 * red - 0.27 * blue, 0.48 * red + 0.41 * blue


def yiq_to_rgb(y, i, q):
    return tuple([min(max(y + per_i * i + per_q * q, 0.0), 1.0) for per_i, per_q in _CHROMA])


def _hue(r, g, b, high, spread):
    red, green, blue = (high - r) / spread, (high - g) / spread, (high - b) / spread
    sixths = blue - green if r == high else 2 + red - blue if g == high else 4 + green - red
    return sixths / 6 % 1


def rgb_to_hls(r, g, b):
    low, high = min(r, g, b), max(r, g, b)
    lightness, spread = (high + low) / 2, high - low
    if not spread:
        return 0.0, lightness, 0.0
    return _hue(r, g, b, high, spread), lightness, spread / (high + low if lightness <= 0.5 else 2.0 - high - low)


def _channel(low, high, hue):
    if hue < ONE_SIXTH or 0.5 <= hue < TWO_THIRD:
        return low + (high - low) * (hue if hue < 0.5 else TWO_THIRD - hue) * 6
    return high if hue < 0.5 else low


def hls_to_rgb(h, l, s):
    if not s:
        return l, l, l
    high = l * (1.0 + s) if l <= 0.5 else l + s - l * s
    return tuple([_channel(2.0 * l - high, high, (h + turn) % 1) for turn in (ONE_THIRD, 0.0, -ONE_THIRD)])


def rgb_to_hsv(r, g, b):
    high = max(r, g, b)
    spread = high - min(r, g, b)
    return (_hue(r, g, b, high, spread), spread / high, high) if spread else (0.0, 0.0, high)


def hsv_to_rgb(h, s, v):
    if not s:
        return v, v, v
    sector = int(h * 6.0)
    part = h * 6.0 - sector
    low, between = v * (1.0 - s), v * (1.0 - s * (part if sector % 2 else 1.0 - part))
    # Every two sectors, the same pattern moves on by one channel.
    pattern, turn = (between, v, low) if sector % 2 else (v, between, low), sector % 6 // 2
    return pattern[-turn:] + pattern[:-turn]
