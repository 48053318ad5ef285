//! Miner's damage at uncracked sites, which gathers faster as cracks nearby raise their stress.

use super::intensity::{Panel, Probe};
use crate::control::Control;
use crate::error::Result;

/// The first value, the step and the count.
pub type Axis = (f64, f64, usize);

/// Damage per cycle against the factor on the load and a site's normal score, on an even grid.
pub struct DamageTable<'a> {
    /// The fourth root of the damage, which is close to linear. The score varies fastest.
    pub roots: &'a [f64],
    /// For ln factor and for the score.
    pub axes: [Axis; 2],
}

impl DamageTable<'_> {
    fn damage(&self, factor: f64, score: f64) -> f64 {
        let place = |value: f64, (first, step, count): Axis| {
            let place = ((value - first) / step).clamp(0.0, (count - 1) as f64);
            let index = (place as usize).min(count - 2);
            (index, place - index as f64)
        };
        let ((i, s), (j, t)) = (place(factor.ln(), self.axes[0]), place(score, self.axes[1]));
        let along = |i: usize| {
            let pair = &self.roots[i * self.axes[1].2 + j..];
            pair[0] + t * (pair[1] - pair[0])
        };
        (along(i) + s * (along(i + 1) - along(i))).powi(4)
    }
}

/// How a site's life follows its stress.
pub enum Sensitivity<'a> {
    /// Life goes as stress to the power `-exponent`. A site's draw is its life in the uncracked
    /// panel.
    Power { exponent: f64 },
    /// An S-N curve, entered at a factor per site. A site's draw is its normal score.
    Curve {
        table: DamageTable<'a>,
        factors: &'a [f64],
    },
}

pub struct Initiation<'a> {
    /// The size at which a crack starts.
    pub size: f64,
    sensitivity: Sensitivity<'a>,
    /// K / √a of a tiny crack at each site of the uncracked panel.
    pristine: Vec<f64>,
}

impl<'a> Initiation<'a> {
    pub fn new(
        panel: &Panel,
        size: f64,
        sensitivity: Sensitivity<'a>,
        control: &Control,
    ) -> Result<Self> {
        let mut probe = Probe::default();
        probe
            .cracks
            .set(&panel.row, &vec![0.0; 2 * panel.row.holes()]);
        probe.solve(panel, 1e-10, None, control)?;
        Ok(Self {
            size,
            sensitivity,
            pristine: probe.amplitudes,
        })
    }

    /// The damage per cycle at a site where a tiny crack would now have this K / √a.
    pub fn rate(&self, site: usize, draw: f64, amplitude: f64) -> f64 {
        let ratio = (amplitude / self.pristine[site]).max(0.0);
        match &self.sensitivity {
            Sensitivity::Power { exponent } => ratio.powf(*exponent) / draw,
            Sensitivity::Curve { table, factors } => table.damage(ratio * factors[site], draw),
        }
    }
}
