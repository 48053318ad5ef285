//! K in a row, by any of the methods.

use super::cracks::Cracks;
use super::criteria::Loaded;
use super::row::Row;
use super::rules::Method;
use super::{compounding, exact, fast};
use crate::control::Control;
use crate::error::{Error, Result};

/// The error left in K where nothing else sets it.
const CONVERGED: f64 = 1e-11;

/// A row with all that can be prepared before its cracks are known. Threads share it.
pub struct Panel {
    pub row: Row,
    method: Method,
    edges: fast::Edges,
    /// It fails for a panel that is too large.
    exact: Result<exact::Solver>,
}

impl Panel {
    pub fn new(row: Row, method: Method) -> Result<Self> {
        let exact = match exact::Solver::new(&row) {
            Err(error) if method == Method::Exact => return Err(error),
            exact => exact,
        };
        Ok(Self {
            edges: fast::Edges::default(),
            exact,
            row,
            method,
        })
    }

    /// The plan for solving eight states at once, where the method and the tolerance on K allow it.
    pub fn lockstep(&self, tolerance: f64) -> Option<fast::Plan> {
        (self.method == Method::Fast && tolerance >= fast::LOCKSTEP_TOLERANCE)
            .then(|| fast::Plan::new(&self.row, &self.edges))
    }
}

/// A crack state and its K, with the memory to find it. Each thread has its own.
#[derive(Default)]
pub struct Probe {
    pub cracks: Cracks,
    /// K / √a per unit gross stress. At an uncracked site it is the limit for a tiny crack.
    pub amplitudes: Vec<f64>,
    /// The square of K per unit gross stress, and 0 where there is no tip.
    pub squares: Vec<f64>,
    solver: fast::Solver,
    /// Whether the solver holds the last solution.
    warm: bool,
}

impl Probe {
    /// Finds K for `self.cracks`, which must not reach an edge. See [`fast::Solve`] for `tolerance`
    /// and `ahead`. Returns whether the fast model failed on a panel too large for the exact one.
    pub fn solve(
        &mut self,
        panel: &Panel,
        tolerance: f64,
        ahead: Option<f64>,
        control: &Control,
    ) -> Result<bool> {
        let Panel { row, edges, .. } = panel;
        self.amplitudes.resize(self.cracks.sizes.len(), 0.0);
        let mut rough = false;
        match (panel.method, &panel.exact) {
            (Method::Exact, Ok(exact)) => {
                exact.solve(row, &self.cracks, control, &mut self.amplitudes)?
            }
            (Method::Compounding, _) => {
                compounding::amplitudes(row, &self.cracks, &mut self.amplitudes)
            }
            _ if fast::is_at_an_edge(row, &self.cracks) && self.try_exact(panel, control)? => {
                self.warm = false
            }
            _ => {
                let Self {
                    cracks,
                    amplitudes,
                    solver,
                    warm,
                    ..
                } = self;
                let ahead = ahead.filter(|_| *warm);
                *warm = true;
                rough = fast::Solve {
                    solver,
                    row,
                    edges,
                    cracks,
                    tolerance,
                    ahead,
                    control,
                    amplitudes,
                }
                .go()?
                    && !self.try_exact(panel, control)?;
            }
        }
        self.square();
        Ok(rough)
    }

    /// Solves by the exact method, unless the panel or the state is too large for it.
    fn try_exact(&mut self, panel: &Panel, control: &Control) -> Result<bool> {
        let Ok(exact) = &panel.exact else {
            return Ok(false);
        };
        match exact.solve(&panel.row, &self.cracks, control, &mut self.amplitudes) {
            Err(Error::Invalid(_)) => Ok(false),
            solved => solved.map(|()| true),
        }
    }

    /// Like `solve`, to full convergence, and by the exact method wherever the fast one is
    /// strained.
    pub fn solve_closely(&mut self, panel: &Panel, control: &Control) -> Result<bool> {
        self.amplitudes.resize(self.cracks.sizes.len(), 0.0);
        let strained = panel.method == Method::Fast && fast::is_strained(&panel.row, &self.cracks);
        if strained && self.try_exact(panel, control)? {
            self.square();
            return Ok(false);
        }
        Ok(self.solve(panel, CONVERGED, None, control)? || strained)
    }

    /// Takes K from a lane that has been solved for `self.cracks`.
    #[inline(always)]
    pub fn take(&mut self, lockstep: &fast::Lockstep, lane: usize) {
        self.amplitudes.resize(self.cracks.sizes.len(), 0.0);
        lockstep.take(lane, &mut self.amplitudes);
        self.square();
    }

    #[inline(always)]
    fn square(&mut self) {
        self.squares.resize(self.amplitudes.len(), 0.0);
        for ((square, k), size) in self
            .squares
            .iter_mut()
            .zip(&self.amplitudes)
            .zip(&self.cracks.sizes)
        {
            // Bending can close a crack far from a long one.
            *square = k.max(0.0).powi(2) * size;
        }
    }

    pub fn loaded<'a>(&'a self, panel: &'a Panel) -> Loaded<'a> {
        Loaded {
            row: &panel.row,
            cracks: &self.cracks,
            squares: &self.squares,
        }
    }
}
