//! K in a row, by any of the methods.

use super::criteria::Loaded;
use super::row::{Cracks, Row};
use super::{compounding, fast};
use crate::control::Control;
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fast,
    Compounding,
}

/// A row with all that can be prepared before its cracks are known. Threads share it.
pub struct Panel {
    pub row: Row,
    method: Method,
    edges: fast::Edges,
}

impl Panel {
    pub fn new(row: Row, method: Method) -> Result<Self> {
        Ok(Self {
            edges: fast::Edges::new(&row),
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
}

impl Probe {
    /// Finds K for `self.cracks`, which must not reach an edge. See [`fast::Solve`] for
    /// `tolerance` and `ahead`.
    pub fn solve(
        &mut self,
        panel: &Panel,
        tolerance: f64,
        ahead: Option<f64>,
        control: &Control,
    ) -> Result<()> {
        let Self {
            cracks,
            amplitudes,
            solver,
            ..
        } = self;
        let Panel { row, edges, .. } = panel;
        amplitudes.resize(cracks.sizes.len(), 0.0);
        match panel.method {
            Method::Compounding => compounding::amplitudes(row, cracks, amplitudes),
            Method::Fast => fast::Solve {
                solver,
                row,
                edges,
                cracks,
                tolerance,
                ahead,
                control,
                amplitudes,
            }
            .go()?,
        }
        self.square();
        Ok(())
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
            *square = k * k * size;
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
