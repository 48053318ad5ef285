//! The single-flight risk of a detail with three inspections, and a schedule that holds a limit.
//! Run it with `cargo run --release --example risk_curve`. Sizes are in inches, and stresses in
//! ksi.

use ndarray::Array1;
use striation::control::Control;
use striation::detection::{Curve, Inspection, Pod};
use striation::error::Result;
use striation::probability::Family;
use striation::risk::{Detail, Forecast, Formulation, Planner, Sums};

fn weibull(shape: f64, scale: f64) -> Family {
    Family::Weibull {
        shape,
        scale,
        location: 0.0,
    }
}

fn main() -> Result<()> {
    let detail = Detail::new(
        [(0.0, 0.0), (8000.0, 0.05), (10_000.0, 0.5)],
        [(0.0, 0.0), (0.05, 0.8), (0.5, 1.6)],
        weibull(0.5, 1e-4),
        Family::Normal {
            mean: 55.0,
            std: 3.0,
        },
        Family::Gumbel {
            location: 30.0,
            scale: 1.0,
        },
    );
    let pod = Pod::from(Curve::lognormal(0.03, 0.5));
    let plan = [4615.0, 6923.0, 9231.0].map(|at| Inspection {
        at,
        pod: pod.clone(),
        repair: Some(weibull(1.0, 0.007).into()),
    });

    let control = Control::default();
    let sums = Sums::new(Sums::TOLERANCE, &control)?;
    let flights = Array1::linspace(1000.0, 12_000.0, 12);
    let mut forecast = Forecast::new(&detail, &plan, Formulation::Conditional, &sums)?;
    for (flight, risk) in flights.iter().zip(forecast.sfpof(flights.view())?) {
        println!("risk on flight {flight}: {risk:e}");
    }

    let planner = Planner::new(&[(&detail, 1.0)], &pod, None, 12_000.0, &sums)?;
    for (number, flight) in (1..).zip(planner.fewest(1e-7, 1.0, 100)?.flights) {
        println!("inspection {number}: {flight}");
    }
    if let Some(shortfall) = sums.shortfall() {
        eprintln!("warning: {shortfall}");
    }
    Ok(())
}
