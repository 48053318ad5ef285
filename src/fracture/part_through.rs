//! K of elliptical cracks in tension, per unit stress, after Newman and Raju (NASA TM-85793, 1984).
//! The depth is `a` and the surface length `c`, which is a half length for a surface crack.

use std::f64::consts::{FRAC_PI_4, PI};

use super::through::{Hole, Through, secant_root};
use super::warning::{Warning, Warnings};

#[derive(Clone, Copy)]
pub enum Shape {
    Surface { width: f64 },
    Corner { width: f64 },
    AtHole(Hole),
}

#[derive(Clone, Copy)]
pub struct PartThrough {
    pub shape: Shape,
    pub thickness: f64,
    /// The parametric angles at which the depth and the length grow, in radians from the surface.
    pub angles: [f64; 2],
    /// The depth at which the crack becomes a through crack, over the thickness.
    pub breakthrough: f64,
}

impl PartThrough {
    /// The crack that this becomes.
    pub fn through(&self) -> Through {
        match self.shape {
            Shape::Surface { width } => Through::Centre { width },
            Shape::Corner { width } => Through::Edge { width },
            Shape::AtHole(hole) => Through::Hole(hole),
        }
    }

    /// As for a through crack of the same area.
    pub fn net_section(&self, a: f64, c: f64) -> f64 {
        self.through()
            .net_section(FRAC_PI_4 * c * a / self.thickness)
    }

    /// Notes how a crack lies outside the published range.
    pub fn check(&self, a: f64, c: f64, warnings: &Warnings) {
        let (least, warning) = match self.shape {
            Shape::Surface { .. } => (0.0, Warning::SurfaceAspect),
            _ => (0.2, Warning::CornerAspect),
        };
        warnings.note_if(a / c < least * (1.0 - 1e-9) || a / c > 2.0 + 1e-9, warning);
        if let Shape::AtHole(Hole {
            diameter, width, ..
        }) = self.shape
        {
            let covered = self.thickness..=4.0 * self.thickness;
            warnings.note_if(!covered.contains(&diameter), Warning::HoleThickness);
            warnings.note_if(diameter / 2.0 + c > width / 4.0, Warning::HoleCornerTooLong);
        } else {
            warnings.note_if(
                c > self.through().limit() / 2.0,
                Warning::PartThroughTooLong,
            );
        }
    }

    /// K where the depth grows and where the length grows.
    pub fn intensities(&self, a: f64, c: f64) -> [f64; 2] {
        let (x, depth, shallow) = ((a / c).min(c / a), a / self.thickness, a <= c);
        let square = depth * depth;
        let [m1, m2, m3] = match (self.shape, shallow) {
            (Shape::Corner { .. }, true) => [
                1.08 - 0.03 * x,
                -0.44 + 1.06 / (0.3 + x),
                -0.5 + 0.25 * x + 14.8 * (1.0 - x).powi(15),
            ],
            (Shape::Corner { .. }, false) => {
                [x.sqrt() * (1.08 - 0.03 * x), 0.375 * x * x, -0.25 * x * x]
            }
            (_, true) => [
                1.13 - 0.09 * x,
                -0.54 + 0.89 / (0.2 + x),
                0.5 - 1.0 / (0.65 + x) + 14.0 * (1.0 - x).powi(24),
            ],
            (_, false) => [
                x.sqrt() * (1.0 + 0.04 * x),
                0.2 * x.powi(4),
                -0.11 * x.powi(4),
            ],
        };
        let common =
            (PI * a / (1.0 + 1.464 * x.powf(1.65))).sqrt() * (m1 + square * (m2 + square * m3));
        self.angles.map(|angle| {
            let (sin, cos) = angle.sin_cos();
            let front = if shallow {
                (x * cos).hypot(sin)
            } else {
                (x * sin).hypot(cos)
            }
            .sqrt();
            let face =
                1.0 + (0.1 + 0.35 * square * if shallow { 1.0 } else { x }) * (1.0 - sin).powi(2);
            common
                * front
                * match self.shape {
                    Shape::Surface { width } => face * secant_root(PI * c / width * depth.sqrt()),
                    Shape::Corner { width } => {
                        let (short, l) = (
                            (a.min(c) / self.thickness).powi(2),
                            c / width * depth.sqrt(),
                        );
                        (1.0 + (0.08 + 0.4 * short) * (1.0 - sin).powi(3))
                            * (1.0 + (0.08 + 0.15 * short) * (1.0 - cos).powi(3))
                            * (1.0 + l * (-0.2 + l * (9.4 + l * (-19.4 + 27.1 * l))))
                    }
                    Shape::AtHole(hole) => {
                        let radius = 0.5 * hole.diameter;
                        let l = 1.0 / (1.0 + c / radius * (0.85 * angle).cos());
                        let g2 = (1.0 + l * (0.358 + l * (1.425 + l * (-1.578 + 2.156 * l))))
                            / (1.0 + 0.13 * l * l);
                        let g3 = if shallow {
                            1.0 + 0.04 * x
                        } else {
                            1.13 - 0.09 * x
                        } * (1.0 + 0.1 * (1.0 - cos).powi(2))
                            * (0.85 + 0.15 * depth.powf(0.25));
                        let g4 = if shallow {
                            1.0 - 0.7 * (1.0 - depth) * (x - 0.2) * (1.0 - x)
                        } else {
                            1.0
                        };
                        let area = depth * c / radius;
                        let lone =
                            ((4.0 / PI + 0.5 * hole.cracks * area) / (4.0 / PI + area)).sqrt();
                        face * g2 * g3 * g4 * lone * hole.width_factor(c, depth.sqrt())
                    }
                }
        })
    }
}
