//! Crack-size exceedance from a distribution of equivalent initial flaw sizes, for three zones of
//! the fighter's wing skin of Rudd and others (1982), in mm, ksi and flight hours.

use std::sync::Arc;

use ndarray::aview1;
use striation::control::Control;
use striation::eifs::{
    Component, Counting, Criterion, Grown, InitialQuality, StressLaw, StressSegment, Zone,
};
use striation::error::Result;
use striation::probability::{Distribution, Function};

fn main() -> Result<()> {
    let quality = InitialQuality {
        upper: 0.762,
        shape: 1.823,
        q_beta: 1.928,
        b: 1.0,
        holes_per_specimen: 4.0,
    };
    let law = StressLaw::from(StressSegment {
        xi: 1.427e-16,
        gamma: 7.928,
        b: 1.0,
    });

    // One hole.
    let later = Distribution::Custom(Arc::new(Grown {
        flaws: quality.into(),
        growth: law.at(28.3)?.into(),
        time: 16_000.0,
    }));
    for size in [0.254, 0.762, 1.27] {
        println!("above {size}: {:e}", later.at(Function::Sf, size)?);
    }

    // The whole skin, in one case: its stresses as they are, and cracks above 0.762 mm.
    let zones = [(28.3, 59), (27.0, 320), (24.3, 680)];
    let skin = Component {
        zones: zones.map(|(stress, holes)| Zone { stress, holes }).to_vec(),
        flaws: quality.into(),
        holes_per_specimen: 1.0,
    };
    let cases = skin.cases(aview1(&[1.0]), |stress| Ok(law.at(stress)?.into()))?;
    let (size, control) = (aview1(&[0.762]), Control::default());
    let (extent, notes) = cases.extent(size, aview1(&[16_000.0]), &control)?;
    let bounds = extent.bounds(0.95, Counting::Exact, &control)?;
    println!("cracked holes: {}", extent.mean()[0]);
    println!("at least: {}\nat most: {}", bounds.low[0], bounds.high[0]);

    // When there is a chance of 5% that more than 20 holes need repair.
    let criterion = Criterion::Probability(0.05, Counting::Exact);
    let (cost, budget) = (aview1(&[1.0; 3]), aview1(&[20.0]));
    let (life, more) = cases.economic_life(size, cost, budget, criterion, &control)?;
    println!("economic life: {}", life[0]);
    for note in notes.iter().chain(more.iter()) {
        eprintln!("warning: {note}");
    }
    Ok(())
}
