//! The residual strength of a cracked row.

use super::cracks::Cracks;
use super::criteria::Strength;
use super::intensity::{Panel, Probe};
use crate::control::Control;
use crate::error::Result;

pub struct Residual<'a> {
    pub panel: &'a Panel,
    pub strength: &'a Strength,
    /// The least crack beyond a hole that another has run into.
    pub continuing: f64,
    pub tolerance: f64,
    /// The answer may be cut short at this stress.
    pub enough: f64,
}

impl Residual<'_> {
    /// The highest gross stress that the panel carries as the load rises and its ligaments link up
    /// one by one, until a tip reaches the toughness, the net section yields or an edge is reached.
    pub fn strength(&self, cracks: &Cracks, probe: &mut Probe, control: &Control) -> Result<f64> {
        let row = &self.panel.row;
        probe.cracks.sizes.clone_from(&cracks.sizes);
        probe.cracks.cut.clone_from(&cracks.cut);
        let mut carried = 0.0f64;
        loop {
            probe.cracks.close_up(row, self.continuing);
            if probe.cracks.reach_an_edge() || carried >= self.enough {
                return Ok(carried.min(self.enough));
            }
            probe.solve(self.panel, self.tolerance, None, control)?;
            let loaded = probe.loaded(self.panel);
            let breaks = loaded
                .net_section_stress(self.strength)
                .min(self.strength.toughness / loaded.largest_intensity());
            let (ligament, links) = loaded.weakest_ligament(self.strength);
            carried = carried.max(links.min(breaks));
            if breaks <= links {
                return Ok(carried.min(self.enough));
            }
            probe.cracks.sever(row, ligament);
        }
    }
}
