//! What growth is given: what all the states of a run share, and what each has of its own.

use ndarray::{ArrayView1, ArrayView2};

use crate::control::Control;
use crate::fracture::{PowerLaw, Service, Warnings};
use crate::msd::criteria::Strength;
use crate::msd::initiation::Initiation;
use crate::msd::intensity::Panel;
use crate::msd::link_up::LinkUp;
use crate::msd::rules::{Rules, Until};
use crate::numerics::adams::MOST_ORDER;

/// The error allowed in K, as a share of that allowed in life.
const K_TOLERANCE: f64 = 0.5;

/// What all the states of a run share.
pub struct Study<'a> {
    pub panel: &'a Panel,
    /// Whether to go on past the first link-up.
    pub to_failure: bool,
    pub link_up: LinkUp,
    /// The relative error allowed in life.
    pub tolerance: f64,
    /// The error estimate that each order may have, relative to the step. The estimate is that of
    /// the prediction, and the corrected step is one order better. The factors here and in the
    /// stepper were set by comparing runs with ones at a tight tolerance.
    pub allowances: [f64; MOST_ORDER],
    /// The least crack beyond a hole that another has run into.
    pub continuing: f64,
    /// The panel also fails when its residual strength falls to this.
    pub required_strength: Option<f64>,
    pub initiation: Option<&'a Initiation>,
    pub control: &'a Control,
}

impl<'a> Study<'a> {
    pub fn new(
        panel: &'a Panel,
        rules: &Rules,
        initiation: Option<&'a Initiation>,
        control: &'a Control,
    ) -> Self {
        let tolerance = rules.tolerance;
        Self {
            panel,
            to_failure: rules.until == Until::Failure,
            link_up: rules.link_up,
            tolerance,
            allowances: std::array::from_fn(|k| {
                4.0 * tolerance.powf((k + 1) as f64 / (k + 2) as f64)
            }),
            continuing: rules.continuing(&panel.row),
            required_strength: rules.required_strength,
            initiation,
            control,
        }
    }

    pub fn k_tolerance(&self) -> f64 {
        K_TOLERANCE * self.tolerance
    }
}

/// The material, the load and the span of each state in a batch.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    /// The materials under their loads that `which` chooses from.
    pub services: &'a [Service],
    /// An index into `services`. It broadcasts to a row per state and a column per ligament. The
    /// first column also gives the state's strengths and its peak stress.
    pub which: ArrayView2<'a, usize>,
    /// A factor on the growth rate, which broadcasts likewise.
    pub factors: ArrayView2<'a, f64>,
    /// With initiation, a row per state and a column per site. See [`crate::msd::Sensitivity`].
    pub draws: ArrayView2<'a, f64>,
    /// Where each state stops if it is still whole. A state with NaN is left as it is.
    pub max_cycles: ArrayView1<'a, f64>,
    /// Whether the states carry on from an earlier run that stopped at its `max_cycles`.
    pub resumed: bool,
    /// Gathers the ways in which the laws are used outside their ranges.
    pub warnings: &'a Warnings,
}

/// The entry of a table whose rows or columns may be one for all.
#[inline]
fn broadcast<T: Copy>(table: &ArrayView2<T>, row: usize, column: usize) -> T {
    table[[row.min(table.nrows() - 1), column.min(table.ncols() - 1)]]
}

impl<'a> Conditions<'a> {
    pub(super) fn trial(&'a self, index: usize, study: &Study) -> Trial<'a> {
        let service = &self.services[broadcast(&self.which, index, 0)];
        Trial {
            conditions: self,
            index,
            peak_stress: service.load.peak(),
            strength: Strength::new(service, study.link_up),
            max_cycles: self.max_cycles[index],
            resumed: self.resumed,
        }
    }
}

/// One state's conditions.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    conditions: &'a Conditions<'a>,
    index: usize,
    pub peak_stress: f64,
    pub strength: Strength,
    pub max_cycles: f64,
    pub resumed: bool,
}

impl Trial<'_> {
    #[inline]
    fn service(&self, ligament: usize) -> (&Service, f64) {
        let all = self.conditions;
        (
            &all.services[broadcast(&all.which, self.index, ligament)],
            broadcast(&all.factors, self.index, ligament),
        )
    }

    /// da/dN in a ligament, against K per unit stress.
    pub fn rate(&self, ligament: usize, k: f64, size: f64) -> f64 {
        let (service, factor) = self.service(ligament);
        service.check(k, 0.0, self.conditions.warnings);
        factor * service.rate(k, size)
    }

    /// Set where the rate has that form.
    #[inline]
    pub fn power_law(&self, ligament: usize) -> Option<PowerLaw> {
        let (service, factor) = self.service(ligament);
        service.power_law.map(|law| PowerLaw {
            c: factor * law.c,
            ..law
        })
    }

    pub fn draw(&self, site: usize) -> f64 {
        self.conditions.draws[[self.index, site]]
    }
}
