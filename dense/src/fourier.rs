//! Discrete Fourier transforms of one length, in `f64`. A plan depends on the length and the processor alone.

use std::cell::RefCell;
use std::sync::Arc;

use bytemuck::cast_slice_mut;
use faer::c64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::{Fft, FftPlanner};

use crate::grid::Grid;
use crate::vector::largest;
use crate::work::{Grant, Work};
use crate::{Failure, Host, Result};

/// None of them scales its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transform {
    Forward,
    Backward,
    /// Forward, from `len` real items to the first `len / 2 + 1` complex ones.
    FromReal,
    /// Backward, the other way.
    ToReal,
}

#[derive(Clone)]
enum Plan {
    Complex(Arc<dyn Fft<f64>>),
    FromReal(Arc<dyn RealToComplex<f64>>),
    ToReal(Arc<dyn ComplexToReal<f64>>),
}

/// A longer transform may take too long between polls, so it runs on a thread that can be abandoned.
const LONGEST_UNWATCHED: usize = 1 << 19;
const MOST_PLANS: usize = 32;
const MOST_PLAN_BYTES: usize = 64 << 20;

thread_local! {
    /// The latest is first.
    static PLANS: RefCell<Vec<(Transform, usize, Plan)>> = const { RefCell::new(Vec::new()) };
}

/// About what a plan's tables take. A large prime factor needs those of a longer transform.
fn plan_bytes(len: usize) -> usize {
    let mut rough = len;
    for prime in [2, 3, 5, 7, 11] {
        while rough.is_multiple_of(prime) {
            rough /= prime;
        }
    }
    len.saturating_add(rough.saturating_mul(6)).saturating_mul(size_of::<c64>())
}

impl Plan {
    fn new(transform: Transform, len: usize) -> Plan {
        // A planner keeps all that it has planned, so none is kept.
        match transform {
            Transform::Forward => Plan::Complex(FftPlanner::new().plan_fft_forward(len)),
            Transform::Backward => Plan::Complex(FftPlanner::new().plan_fft_inverse(len)),
            Transform::FromReal => Plan::FromReal(RealFftPlanner::new().plan_fft_forward(len)),
            Transform::ToReal => Plan::ToReal(RealFftPlanner::new().plan_fft_inverse(len)),
        }
    }

    fn cached(work: &mut Work, transform: Transform, len: usize) -> Result<Plan> {
        let found = PLANS.with_borrow_mut(|plans| {
            let at = plans.iter().position(|plan| (plan.0, plan.1) == (transform, len))?;
            plans[..=at].rotate_right(1);
            Some(plans[0].2.clone())
        });
        let plan = match found {
            Some(plan) => return Ok(plan),
            None if len <= LONGEST_UNWATCHED => Plan::new(transform, len),
            None => work
                .detach(Box::new(move || Plan::new(transform, len)))?
                .ok_or(Failure::OutOfMemory(plan_bytes(len)))?,
        };
        if plan_bytes(len) <= MOST_PLAN_BYTES {
            PLANS.with_borrow_mut(|plans| {
                plans.insert(0, (transform, len, plan.clone()));
                while plans.len() > MOST_PLANS
                    || plans.iter().map(|plan| plan_bytes(plan.1)).sum::<usize>() > MOST_PLAN_BYTES
                {
                    plans.pop();
                }
            });
        }
        Ok(plan)
    }

    fn scratch_len(&self) -> usize {
        match self {
            Plan::Complex(plan) => plan.get_inplace_scratch_len(),
            Plan::FromReal(plan) => plan.get_scratch_len(),
            Plan::ToReal(plan) => plan.get_scratch_len(),
        }
    }

    /// A complex transform leaves its result in `input`.
    fn run(&self, [input, output, scratch]: [&mut [f64]; 3]) {
        let scratch = cast_slice_mut(scratch);
        match self {
            Plan::Complex(plan) => plan.process_with_scratch(cast_slice_mut(input), scratch),
            Plan::FromReal(plan) => {
                plan.process_with_scratch(input, cast_slice_mut(output), scratch).expect("the buffers fit the plan");
            }
            Plan::ToReal(plan) => {
                // The terms that are their own mirror images can only be real.
                input[1] = 0.0;
                if output.len().is_multiple_of(2) {
                    input[output.len() + 1] = 0.0;
                }
                plan.process_with_scratch(cast_slice_mut(input), output, scratch).expect("the buffers fit the plan");
            }
        }
    }
}

/// A plan and its buffers. A complex item is its real part and then its imaginary part.
pub struct Fourier {
    len: usize,
    plan: Plan,
    /// The input, the output and the scratch space.
    buffers: [Grid<f64>; 3],
    _tables: Grant,
}

impl Fourier {
    /// `len` must be at least 1.
    pub fn new(host: &mut dyn Host, transform: Transform, len: usize) -> Result<Fourier> {
        assert!(len > 0);
        let work = &mut Work::new(host);
        let [input, output] = match transform {
            Transform::Forward | Transform::Backward => [(2, len), (0, 0)],
            Transform::FromReal => [(1, len), (2, len / 2 + 1)],
            Transform::ToReal => [(2, len / 2 + 1), (1, len)],
        };
        let tables = work.grant(plan_bytes(len))?;
        let (input, output) = (Grid::zeros(work, input.0, input.1)?, Grid::zeros(work, output.0, output.1)?);
        let plan = Plan::cached(work, transform, len)?;
        let scratch = Grid::zeros(work, 2, plan.scratch_len())?;
        Ok(Fourier { len, plan, buffers: [input, output, scratch], _tables: tables })
    }

    /// All of it must be written before each run.
    pub fn input(&mut self) -> &mut [f64] {
        self.buffers[0].items_mut()
    }

    /// After a failure, this cannot be run again.
    pub fn run(&mut self, host: &mut dyn Host) -> Result<&[f64]> {
        if self.len <= LONGEST_UNWATCHED {
            self.plan.run(self.buffers.each_mut().map(Grid::items_mut));
        } else {
            let (plan, mut lent) =
                (self.plan.clone(), self.buffers.each_mut().map(|grid| grid.replace_items(Vec::new())));
            let returned = Work::new(host).detach(Box::new(move || {
                plan.run(lent.each_mut().map(Vec::as_mut_slice));
                lent
            }))?;
            for (grid, items) in self.buffers.iter_mut().zip(returned.expect("a transform does not panic")) {
                grid.replace_items(items);
            }
        }
        let result = self.buffers[if matches!(self.plan, Plan::Complex(_)) { 0 } else { 1 }].items_mut();
        if matches!(self.len, 3 | 5..=16) {
            // People read short transforms, where `rustfft`'s inexact constants leave noise in place of NumPy's zeros.
            let noise = 2.0 * f64::EPSILON * largest(result);
            result.iter_mut().filter(|part| noise.is_finite() && part.abs() < noise).for_each(|part| *part = 0.0);
        }
        Ok(result)
    }
}
