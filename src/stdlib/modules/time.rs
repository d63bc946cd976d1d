//! The clocks of the `time` module, the local zone, and `sleep`.

use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use cpu_time::{ProcessTime, ThreadTime};

use super::LibraryModule;
use crate::model::{self, number::float};
use crate::runtime::{Args, Native, Outcome, Value, Vm, host, throw};

macro_rules! with_clocks {
    ($($name:literal => $reading:expr,)* ; $($other:expr),*) => {
        &[
            $(
                Native::function($name, 0, 0, |vm, _| Ok(read(vm, $reading).as_secs_f64().into())).isolated(),
                Native::function(concat!($name, "_ns"), 0, 0, |vm, _| {
                    let nanoseconds = read(vm, $reading).as_nanos();
                    Ok(vm.int_value(nanoseconds))
                })
                .isolated(),
            )*
            $($other),*
        ]
    };
}

pub static MODULE: LibraryModule = LibraryModule {
    functions: with_clocks! {
        "time" => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
        "monotonic" => FIRST_READING.elapsed(),
        "perf_counter" => FIRST_READING.elapsed(),
        "process_time" => ProcessTime::try_now().map_or(Duration::ZERO, |time| time.as_duration()),
        "thread_time" => ThreadTime::try_now().map_or(Duration::ZERO, |time| time.as_duration()),
        ; Native::function("sleep", 1, 1, sleep).isolated(), Native::function("_zone_at", 1, 1, zone_at)
    },
    ..LibraryModule::named("time")
};

static FIRST_READING: LazyLock<Instant> = LazyLock::new(Instant::now);

fn read(vm: &mut Vm, reading: Duration) -> Duration {
    vm.host.has_read_clock = true;
    reading
}

fn zone_at(vm: &mut Vm, args: Args) -> Outcome<Value> {
    if !vm.host.may_read_zone {
        throw!(vm, PermissionError, "this engine may not read the local time zone");
    }
    let seconds = model::as_index(vm, args[0])?;
    let Some(zone) = host::zone_at(seconds) else {
        throw!(vm, OverflowError, "timestamp out of range for platform time_t")
    };
    let parts = [Value::int(zone.seconds_east), vm.str_value(&zone.abbreviation), Value::bool(zone.is_summer_time)];
    Ok(vm.new_tuple(&parts).into())
}

fn sleep(vm: &mut Vm, args: Args) -> Outcome<Value> {
    /// How long an interrupt may go unnoticed.
    const NAP: Duration = Duration::from_millis(10);
    const MAX_SECONDS: f64 = i64::MAX as f64 / 1e9;
    let length = args[0].as_plain_float();
    let length = if length.as_float().is_some() { length } else { model::as_integer(vm, length)? };
    let length = match float::from_real(vm, length)? {
        seconds @ 0.0..MAX_SECONDS => Duration::from_secs_f64(seconds.abs()),
        seconds if seconds.is_nan() => throw!(vm, ValueError, "Invalid value NaN (not a number)"),
        seconds if seconds.abs() < MAX_SECONDS => throw!(vm, ValueError, "sleep length must be non-negative"),
        _ => throw!(vm, OverflowError, "timestamp out of range for platform time_t"),
    };
    crate::stdlib::io::before_waiting(vm)?;
    let start = Instant::now();
    while let Some(left) = length.checked_sub(start.elapsed()) {
        std::thread::sleep(left.min(NAP));
        vm.check_interrupt()?;
    }
    Ok(Value::NONE)
}
