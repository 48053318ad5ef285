//! Margins that fall to zero at an event, and the time at which the first will.

/// The margins at the step being tried and at the two points before it. One that is out of play is
/// infinite.
#[derive(Default)]
pub struct Margins {
    pub tried: Vec<f64>,
    now: Vec<f64>,
    before: Vec<f64>,
    /// The step from `before` to `now`, if there was one.
    last_step: Option<f64>,
}

pub struct Crossing {
    pub index: usize,
    /// From the end of the step being tried. It is negative if the margin has run out already.
    pub time: f64,
    /// An estimate of the error in `time`.
    pub doubt: f64,
}

impl Margins {
    /// Makes `tried` the present, reached by `step` or by a restart.
    pub fn accept(&mut self, step: Option<f64>) {
        std::mem::swap(&mut self.before, &mut self.now);
        std::mem::swap(&mut self.now, &mut self.tried);
        self.last_step = step;
    }

    /// The first margin to run out, within the step or up to `horizon` beyond it, from a parabola
    /// through its last three values.
    pub fn first_crossing(&self, step: f64, horizon: f64) -> Option<Crossing> {
        let mut first: Option<Crossing> = None;
        for (index, (&tried, &now)) in self.tried.iter().zip(&self.now).enumerate() {
            // Time is counted in steps here.
            let fall = now - tried;
            if !(fall > 0.0 && tried * step <= fall * horizon) {
                continue;
            }
            let straight = tried / fall;
            let (mut time, mut doubt) = (straight, (straight * (1.0 + straight)).abs());
            if let Some(last) = self.last_step.map(|last| last / step) {
                let bend = ((self.before[index] - now) / last / fall - 1.0) / (1.0 + last);
                let slope = 1.0 - bend;
                let curved =
                    2.0 * straight / (slope + (slope * slope - 4.0 * bend * straight).sqrt());
                if curved > -1.0 && curved * straight >= 0.0 && curved.is_finite() {
                    (time, doubt) = (curved, (curved - straight).abs());
                }
            }
            if first.as_ref().is_none_or(|first| time * step < first.time) {
                first = Some(Crossing {
                    index,
                    time: time * step,
                    doubt: doubt * step,
                });
            }
        }
        first
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_root_of_a_parabola_ahead_and_behind() {
        for (end, expected) in [(2.5, 0.5), (3.5, -0.5)] {
            let mut margins = Margins::default();
            for (time, step) in [(0.0, None), (1.5, Some(1.5))] {
                margins.tried = vec![f64::INFINITY, 9.0 - time * time, 50.0 - time];
                margins.accept(step);
            }
            margins.tried = vec![f64::INFINITY, 9.0 - end * end, 50.0 - end];
            let crossing = margins.first_crossing(end - 1.5, 100.0).unwrap();
            assert!(crossing.index == 1 && (crossing.time - expected).abs() < 1e-12);
        }
    }
}
