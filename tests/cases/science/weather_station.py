# Clean a logger's file with gaps, then take monthly means and fit the annual cycle.
import io
import os
import warnings

import numpy as np

np.random.seed(365)
day = np.arange(1, 361, 3)
temp = 11 - 9 * np.cos(2 * np.pi * (day - 20) / 360) + np.random.normal(size=day.size, scale=2)
rain = np.random.gamma(0.8, 6.0, day.size) * np.random.binomial(1, 0.45, day.size)
with open("station_log.csv", "w") as out:
    out.write("day;temperature;rain\n")
    for d, t, r in zip(day, temp, rain):
        reading = "" if 150 < d <= 180 else "-999" if d % 41 == 0 else f"{t:.1f}"
        out.write(f"{d};{reading};{r:.1f}\n")

table = np.genfromtxt("station_log.csv", delimiter=";", skip_header=1)
os.remove("station_log.csv")
print(table.shape, table[:2], sep="\n")
day, temp, rain = table.T
temp[temp == -999] = np.nan
bad = np.isnan(temp)
print(f"{bad.sum()} of {len(bad)} readings are missing")

with warnings.catch_warnings():
    warnings.simplefilter("ignore", category=RuntimeWarning)
    monthly = np.nanmean(temp.reshape(12, -1), axis=1)
print("monthly means", np.round(monthly, 1))
print("warmest month", np.nanargmax(monthly) + 1, "spread", round(np.nanstd(temp), 3), "median", np.nanmedian(temp))

filled = temp.copy()
filled[bad] = np.interp(day[bad], day[~bad], temp[~bad])
smooth = np.convolve(filled, np.ones(7) / 7, "valid")
print("smoothed extremes: %.2f %.2f" % (smooth.min(), smooth.max()))
phase = np.deg2rad(day)
mean, a, b = np.linalg.lstsq(np.column_stack([np.ones(len(day)), np.cos(phase), np.sin(phase)]), filled)[0]
print(f"mean {mean:.2f}, amplitude {np.hypot(a, b):.2f}, warmest day {np.rad2deg(np.arctan2(b, a)) % 360:.0f}")

edges = np.diff(np.r_[0, rain == 0, 0])
print("longest dry spell:", 3 * np.max(np.where(edges == -1)[0] - np.where(edges == 1)[0]), "days")
kind = np.select([rain == 0, rain < 5], [0, 1], default=2)
print("dry, light, heavy:", [int((kind == k).sum()) for k in range(3)])
report = io.StringIO()
np.savetxt(report, np.c_[1:13, np.nan_to_num(monthly, nan=-99), rain.reshape(12, 10).sum(1)][3:7], fmt="%2d %6.1f %6.1f")
print(report.getvalue(), end="")
