//! The [`Context`] as the crate `hotloop-dense` sees it, and that crate's failures as errors.

use std::any::Any;
use std::rc::Rc;

use hotloop_dense::{Failure, Host};

use crate::error::error;
use crate::{Account, Context, Error, Result};

pub(crate) struct Bridge<'a> {
    pub cx: &'a mut dyn Context,
    /// Why the context last refused.
    refusal: Option<Error>,
}

struct Granted(Option<Rc<dyn Account>>, usize);

impl Drop for Granted {
    fn drop(&mut self) {
        self.0.iter().for_each(|account| account.release(self.1));
    }
}

impl<'a> Bridge<'a> {
    pub fn new(cx: &'a mut dyn Context) -> Self {
        Bridge { cx, refusal: None }
    }

    /// Keeps an error of ours for [`Bridge::explain`].
    pub fn refuse(&mut self, error: Error) -> Failure {
        self.refusal = Some(error);
        Failure::Refused
    }

    #[cold]
    pub fn explain(&mut self, failure: Failure) -> Error {
        match failure {
            Failure::Refused => self.refusal.take().expect("a refusal has its reason"),
            Failure::OutOfMemory(bytes) => error!(Memory, "Unable to allocate {bytes} bytes of working space"),
            Failure::Singular => error!(LinAlg, "Singular matrix"),
            Failure::NotPositiveDefinite => error!(LinAlg, "Matrix is not positive definite"),
            Failure::NotFinite => error!(LinAlg, "Array must not contain infs or NaNs"),
            Failure::NoConvergence => error!(LinAlg, "Eigenvalues did not converge"),
        }
    }
}

impl Host for Bridge<'_> {
    fn grant(&mut self, bytes: usize) -> Result<Box<dyn Any>, Failure> {
        let account = self.cx.grant(bytes).map_err(|error| self.refuse(error))?;
        Ok(Box::new(Granted(account, bytes)))
    }

    fn poll(&mut self) -> Result<(), Failure> {
        self.cx.poll().map_err(|error| self.refuse(error))
    }
}
