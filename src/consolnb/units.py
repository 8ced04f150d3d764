"""Factors that convert to the package's units: m, kN, kPa and s.

Multiply on the way in and divide on the way out:

>>> cv = 2 / year  # 2 m²/year
>>> round(3**2 / cv / day)
1644
"""

__all__ = [
    "MPa",
    "bar",
    "cm",
    "day",
    "ft",
    "hour",
    "inch",
    "kip",
    "minute",
    "mm",
    "month",
    "pcf",
    "psf",
    "tsf",
    "year",
]

mm = 1e-3
cm = 1e-2
inch = 0.0254
ft = 0.3048

minute = 60.0
hour = 60 * minute
day = 24 * hour
year = 365.25 * day
month = year / 12

kip = 0.45359237 * 9.80665  # 1000 pounds-force

MPa = 1e3
bar = 100.0
psf = kip / 1000 / ft**2
tsf = 2000 * psf  # short tons per square foot

pcf = psf / ft
