//! Bare items with no header: `fromfile` and `tofile`.

use std::io::{Read, Write};

use super::npy::ByteOrder;
use super::spool::{CHUNK, Spool};
use super::{from_io, read_up_to};
use crate::{Array, Context, DType, Order, Result};

/// As many whole items as there are, up to `count`, in native byte order.
pub fn read(
    cx: &mut dyn Context,
    input: &mut dyn Read,
    dtype: DType,
    byte_order: ByteOrder,
    count: Option<usize>,
) -> Result<Array> {
    let most = count.map_or(usize::MAX, |count| count.saturating_mul(dtype.size()));
    if most <= CHUNK {
        // A script that reads record by record should not pay for a chunk each time.
        let mut bytes = vec![0; most];
        let len = read_up_to(input, &mut bytes)?;
        return build(cx, dtype, byte_order, len, |_, target| {
            target.copy_from_slice(&bytes[..target.len()]);
            Ok(())
        });
    }
    let (mut spool, mut arrived) = (Spool::default(), 0);
    while arrived == spool.len() && arrived < most {
        arrived += read_up_to(input, spool.extend(cx, CHUNK.min(most - arrived))?)?;
        cx.poll()?;
    }
    build(cx, dtype, byte_order, arrived, |cx, target| spool.drain_into(cx, target))
}

fn build(
    cx: &mut dyn Context,
    dtype: DType,
    byte_order: ByteOrder,
    len: usize,
    fill: impl FnOnce(&mut dyn Context, &mut [u8]) -> Result<()>,
) -> Result<Array> {
    Array::build_bytes(cx, dtype, &[len / dtype.size()], Order::C, |cx, bytes| {
        fill(cx, bytes).map(|()| byte_order.convert(dtype, bytes))
    })
}

/// In C order.
pub fn write(cx: &mut dyn Context, output: &mut dyn Write, array: &Array) -> Result<()> {
    array.write_bytes(cx, &mut |bytes| output.write_all(bytes).map_err(from_io))
}
