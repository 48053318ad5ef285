//! The state of a batch of trials. Times are in the study's unit.

use ndarray::Array2;

use crate::msd::{Cause, History, Notes};

/// What is known of one trial, but for its sites.
#[derive(Clone, Copy, Debug)]
pub struct Panel {
    /// The time that its sites are given at.
    pub now: f64,
    /// When the first crack started, and where.
    pub initiation: f64,
    pub first_site: Option<u16>,
    /// When the damage next starts cracks that the engine does not start by itself.
    pub due: f64,
    /// Infinite, with the cause `Arrest`, while it is whole.
    pub life: f64,
    pub cause: Cause,
    pub first_link_up: f64,
    pub yielded: bool,
    pub repairs: u32,
    /// Whether the engine has had it yet.
    pub resumed: bool,
}

impl Panel {
    pub fn is_whole(&self) -> bool {
        self.cause == Cause::Arrest
    }

    /// Takes its end from another run of the same trial.
    pub fn end_as(&mut self, other: &Self) {
        (self.life, self.cause) = (other.life, other.cause);
        (self.first_link_up, self.yielded) = (other.first_link_up, other.yielded);
    }
}

/// The arrays have a row per trial, and a column per site or none.
#[derive(Clone)]
pub struct Panels {
    pub each: Vec<Panel>,
    pub sizes: Array2<f64>,
    /// Under Miner's rule, the sum so far and what each site drew.
    pub damage: Array2<f64>,
    pub draws: Array2<f64>,
    /// With a lead crack, when each site initiates.
    pub site_times: Array2<f64>,
    /// Where they are kept: for each trial, rows of the time and every size.
    pub histories: Vec<History>,
    pub notes: Notes,
}

impl Panels {
    pub fn new(sizes: Array2<f64>) -> Self {
        let panel = Panel {
            now: 0.0,
            initiation: 0.0,
            first_site: None,
            due: f64::INFINITY,
            life: f64::INFINITY,
            cause: Cause::Arrest,
            first_link_up: f64::INFINITY,
            yielded: false,
            repairs: 0,
            resumed: false,
        };
        let none = Array2::zeros((sizes.nrows(), 0));
        Self {
            each: vec![panel; sizes.nrows()],
            sizes,
            damage: none.clone(),
            draws: none.clone(),
            site_times: none,
            histories: Vec::new(),
            notes: Notes::default(),
        }
    }

    pub fn is_cracked(&self, i: usize) -> bool {
        self.sizes.row(i).iter().any(|&size| size > 0.0)
    }
}
