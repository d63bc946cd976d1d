//! The machine's time zone.

/// What the zone's rules say of one moment.
pub struct Zone {
    pub seconds_east: i64,
    pub abbreviation: String,
    pub is_summer_time: bool,
}

/// `None` if the system cannot represent that Unix time.
#[cfg(unix)]
#[allow(clippy::useless_conversion, reason = "the widths vary with the platform")]
pub fn zone_at(seconds: i64) -> Option<Zone> {
    let (time, mut parts) = (libc::time_t::try_from(seconds).ok()?, std::mem::MaybeUninit::uninit());
    // SAFETY: the call fills `parts` and gives it back, or gives null. An abbreviation is a C string that it keeps alive.
    unsafe {
        let parts = libc::localtime_r(&time, parts.as_mut_ptr()).as_ref()?;
        let name = (!parts.tm_zone.is_null()).then(|| std::ffi::CStr::from_ptr(parts.tm_zone).to_string_lossy());
        let abbreviation = name.unwrap_or_default().into_owned();
        Some(Zone { seconds_east: parts.tm_gmtoff.into(), abbreviation, is_summer_time: parts.tm_isdst > 0 })
    }
}

#[cfg(not(unix))]
pub fn zone_at(_: i64) -> Option<Zone> {
    None
}
