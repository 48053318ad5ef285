//! The one way that long work runs: on a private pool, with the GIL released.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::control::Control;
use crate::error::{Error, Result};

const SLICE: Duration = Duration::from_millis(50);
/// How long small work may keep the calling thread: with other threads to go to, and without.
const PATIENCE: [Duration; 2] = [Duration::from_millis(10), Duration::from_millis(400)];

/// Runs `work` on a pool made for this call, so that it also works in a child after `fork()`,
/// where rayon's global pool would hang. Meanwhile the calling thread passes progress to `run`, a
/// `striation._run.Run`, and watches for Ctrl-C.
pub fn supervise<T: Send>(
    run: &Bound<'_, PyAny>,
    work: impl FnOnce(&Control) -> Result<T> + Send,
) -> PyResult<T> {
    let (mut work, mut value) = (Some(work), None);
    wait_for(run, &mut |control| {
        value = work.take().map(|work| work(control)).transpose()?;
        Ok(())
    })?;
    value.ok_or_else(|| PyRuntimeError::new_err("the work was not run"))
}

/// It takes a trait object, so that it is compiled once and not for every caller.
fn wait_for(
    run: &Bound<'_, PyAny>,
    work: &mut (dyn FnMut(&Control) -> Result<()> + Send),
) -> PyResult<()> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(run.getattr("threads")?.extract()?)
        .build()
        .map_err(|error| PyRuntimeError::new_err(format!("threads: {error}")))?;
    let control = Control::default();
    let handle = run.clone().unbind();
    let report = || {
        Python::attach(|py| {
            py.check_signals()?;
            handle
                .call_method1(py, "advance", (control.take_progress(),))
                .map(drop)
        })
    };
    run.py().detach(|| {
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            let control = &control;
            // Sending fails only when the caller has stopped waiting.
            scope.spawn(move |_| drop(sender.send(work(control))));
            loop {
                match receiver.recv_timeout(SLICE) {
                    Ok(outcome) => return outcome.map_err(PyErr::from),
                    Err(RecvTimeoutError::Timeout) => report().inspect_err(|_| control.stop())?,
                    Err(error) => return Err(PyRuntimeError::new_err(error.to_string())),
                }
            }
        })
    })?;
    report()
}

/// Like [`supervise`], but `small` work is first tried on the calling thread, which spares it the
/// cost of a pool. If it turns out to be long it is started again. `work` must not use rayon when
/// its control is brief.
pub fn try_briefly<T: Send>(
    run: &Bound<'_, PyAny>,
    small: bool,
    work: impl Fn(&Control) -> Result<T> + Sync,
) -> PyResult<T> {
    if small {
        let threads: usize = run.getattr(pyo3::intern!(run.py(), "threads"))?.extract()?;
        let control = Control::brief(PATIENCE[usize::from(threads == 1)]);
        match run.py().detach(|| work(&control)) {
            Err(Error::Interrupted) => {}
            outcome => return Ok(outcome?),
        }
    }
    supervise(run, &work)
}
