//! FORM and SORM on a closure: a centre crack in a wide sheet, grown by Paris's law, in mm and MPa.
//!
//! Run it with `cargo run --example form_sorm`.

use std::f64::consts::PI;

use ndarray::ArrayView1;
use striation::error::Result;
use striation::probability::Family;
use striation::reliability::{
    Correlation, Options, Problem, Space, Variable, form, probability, sorm,
};

fn main() -> Result<()> {
    let lognormal = |median: f64, sigma| Family::LogNormal {
        mu: median.ln(),
        sigma,
        shift: 0.0,
    };
    let stress = Family::Gumbel {
        location: 95.0,
        scale: 4.0,
    };
    let variables = vec![
        Variable::new("size", lognormal(0.5, 0.5)),
        Variable::new("stress", stress),
        Variable::new("C", lognormal(5e-12, 0.2)),
        Variable::new("cycles", 25_000.0),
    ];
    let correlation = Correlation {
        first: "size".into(),
        second: "C".into(),
        value: 0.3,
    };
    let space = Space::new(variables, vec![correlation])?;

    // The life to a half length of 25 mm, with an exponent of 3, over the life required.
    let g = |x: ArrayView1<f64>| {
        let (size, stress, c, cycles) = (x[0], x[1], x[2], x[3]);
        let life = 2.0 * (size.powf(-0.5) - 0.2) / (c * (stress * PI.sqrt()).powi(3));
        life / cycles - 1.0
    };
    let problem = Problem::new(&space, &g);

    let first = form(&problem, &Options::default())?;
    let second = sorm(&problem, &Options::default())?;
    let sampled = probability(&problem.limit(), 1, 0.02, 0.95)?;
    println!("beta: {}", first.beta);
    println!("FORM: {:e}", first.pf);
    println!("SORM: {:e}", second.pf);
    println!("sampled: {:e}", sampled.pf);
    for warning in first.warnings.iter().chain(&second.warnings) {
        println!("warning, {warning}");
    }
    Ok(())
}
