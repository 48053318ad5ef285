//! Geometries from their specs. The first parameter of each is its limit.

use pyo3::prelude::*;

use super::specs::Model;
use crate::fracture::crack::{Geometry, Solution};
use crate::fracture::part_through::{PartThrough, Shape};
use crate::fracture::through::{Hole, Through};

fn through<'a>(model: &Model<'a>, i: usize) -> Option<Through<'a>> {
    let value = |k: usize| model.numbers[k].at(i);
    let parts = || model.parts.iter().map(|part| through(part, i));
    Some(match model.kind {
        "CenterCrack" => Through::Centre { width: value(1) },
        "EdgeCrack" => Through::Edge { width: value(1) },
        "DoubleEdgeCrack" => Through::DoubleEdge { width: value(1) },
        "CompactSpecimen" => Through::Compact {
            width: value(1),
            thickness: value(2),
        },
        "HoleCrack" => {
            let [_, diameter, width, cracks, bypass, bearing, bending] = model.at(i);
            Through::Hole(Hole {
                diameter,
                width,
                cracks,
                bypass,
                bearing,
                bending,
            })
        }
        "LapJointCrack" => {
            let [_, diameter, pitch, width, bearing, bending] = model.at(i);
            Through::LapJoint {
                diameter,
                pitch,
                width,
                bearing,
                bending,
            }
        }
        "BetaTable" => Through::Table {
            sizes: model.tables[0],
            betas: model.tables[1],
        },
        "Superposition" => Through::Sum(
            parts()
                .zip(1..)
                .map(|(part, k)| Some((value(k), part?)))
                .collect::<Option<_>>()?,
        ),
        "Compounding" => Through::Compound {
            parts: parts().collect::<Option<_>>()?,
            additive: value(1) > 0.0,
        },
        _ => return None,
    })
}

fn part_through(model: &Model, i: usize) -> Option<PartThrough> {
    let width = model.numbers.get(5)?.at(i);
    let [_, thickness, depth_angle, length_angle, breakthrough] = model.at(i);
    let shape = match model.kind {
        "SurfaceCrack" => Shape::Surface { width },
        "CornerCrack" => Shape::Corner { width },
        "HoleCornerCrack" => {
            let [.., diameter, cracks] = model.at::<8>(i);
            Shape::AtHole(Hole {
                diameter,
                width,
                cracks,
                bypass: 1.0,
                bearing: 0.0,
                bending: 0.0,
            })
        }
        _ => return None,
    };
    Some(PartThrough {
        shape,
        thickness,
        angles: [depth_angle, length_angle].map(f64::to_radians),
        breakthrough,
    })
}

pub fn geometry<'a>(model: &Model<'a>, i: usize) -> crate::error::Result<Geometry<'a>> {
    let solution = through(model, i)
        .map(Solution::Through)
        .or_else(|| part_through(model, i).map(Solution::Part));
    let solution = solution
        .ok_or_else(|| crate::error::Error::Callback(Box::<PyErr>::new(model.unknown())))?;
    Ok(Geometry {
        solution,
        limit: model.numbers[0].at(i),
    })
}
