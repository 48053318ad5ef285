//! Models whose parameters are arrays, as they cross the boundary.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::fracture::laws::{Law, Nasgro};
use crate::fracture::service::{Load, Service};
use crate::fracture::tables::{Departures, HarterT, RateTable};

/// A value for each element of a batch, or one for all.
#[derive(Clone, Copy)]
pub struct Column<'a>(pub &'a [f64]);

impl Column<'_> {
    #[inline]
    pub fn at(&self, i: usize) -> f64 {
        self.0[if self.0.len() == 1 { 0 } else { i }]
    }
}

/// A model as `striation._fracture.model.Spec` describes it.
#[derive(FromPyObject)]
pub struct Spec<'py> {
    kind: String,
    numbers: Vec<PyReadonlyArray1<'py, f64>>,
    tables: Vec<PyReadonlyArray1<'py, f64>>,
    parts: Vec<Spec<'py>>,
}

/// A `Spec` that threads can share.
pub struct Model<'a> {
    pub kind: &'a str,
    pub numbers: Vec<Column<'a>>,
    pub tables: Vec<&'a [f64]>,
    pub parts: Vec<Model<'a>>,
}

impl Spec<'_> {
    pub fn model(&self) -> PyResult<Model<'_>> {
        Ok(Model {
            kind: &self.kind,
            numbers: self
                .numbers
                .iter()
                .map(|array| Ok(Column(array.as_slice()?)))
                .collect::<PyResult<_>>()?,
            tables: self
                .tables
                .iter()
                .map(|array| Ok(array.as_slice()?))
                .collect::<PyResult<_>>()?,
            parts: self
                .parts
                .iter()
                .map(Spec::model)
                .collect::<PyResult<_>>()?,
        })
    }
}

impl Model<'_> {
    /// The first `N` parameters of element `i`.
    #[inline]
    pub fn at<const N: usize>(&self, i: usize) -> [f64; N] {
        std::array::from_fn(|k| self.numbers[k].at(i))
    }

    pub fn unknown(&self) -> PyErr {
        PyValueError::new_err(format!("unknown model {}", self.kind))
    }
}

type MakeLaw = for<'a> fn(&'a Model<'a>, usize, &'a Departures) -> Law<'a>;

fn law_maker(model: &Model) -> PyResult<MakeLaw> {
    Ok(match model.kind {
        "Paris" => |law, i, _| {
            let [c, m, threshold] = law.at(i);
            Law::Walker {
                c,
                m,
                gamma: 1.0,
                threshold,
            }
        },
        "Walker" => |law, i, _| {
            let [c, m, threshold, gamma] = law.at(i);
            Law::Walker {
                c,
                m,
                gamma,
                threshold,
            }
        },
        "ModifiedParis" => |law, i, _| {
            let [c, m, threshold] = law.at(i);
            Law::ModifiedParis { c, m, threshold }
        },
        "Forman" => |law, i, _| {
            let [c, m, threshold, kc] = law.at(i);
            Law::Forman {
                c,
                m,
                kc,
                threshold,
            }
        },
        "HartmanSchijve" => |law, i, _| {
            let [c, m, threshold, kc] = law.at(i);
            Law::HartmanSchijve {
                c,
                m,
                kc,
                threshold,
            }
        },
        "Nasgro" => |law, i, _| {
            let [
                c,
                m,
                threshold,
                kc,
                p,
                q,
                above,
                below,
                alpha,
                flow_ratio,
                intrinsic_size,
            ] = law.at(i);
            let closure = Nasgro::closure(alpha, flow_ratio);
            Law::Nasgro(Nasgro {
                c,
                m,
                p,
                q,
                kc,
                threshold,
                spread: [above, below],
                intrinsic_size,
                closure,
            })
        },
        "RateTable" => |law, _, departures| {
            Law::Table(RateTable {
                ln_rates: law.tables[0],
                ratios: law.tables[1],
                ln_ranges: law.tables[2],
                departures,
            })
        },
        "HarterT" => |law, i, departures| {
            Law::HarterT(HarterT {
                ln_rates: law.tables[0],
                ln_ranges: law.tables[1],
                exponents: law.tables[2],
                ratios: law.at(i),
                departures,
            })
        },
        _ => return Err(model.unknown()),
    })
}

/// The material and the load of each element of a batch.
pub struct Services<'a> {
    material: Model<'a>,
    load: Model<'a>,
    make_law: MakeLaw,
    /// A spectrum's equivalent range, where it is the same for every element.
    range: Option<f64>,
    pub departures: Departures,
}

impl<'a> Services<'a> {
    pub fn new(material: &'a Spec, load: &'a Spec) -> PyResult<Self> {
        let (material, load) = (material.model()?, load.model()?);
        let make_law = law_maker(&material.parts[0])?;
        let mut services = Self {
            material,
            load,
            make_law,
            range: None,
            departures: Departures::default(),
        };
        if !services.load.tables.is_empty() && services.has_one_exponent() {
            services.range = services.at(0).power_law.map(|law| law.range);
        }
        Ok(services)
    }

    /// Whether every parameter of the law but C is the same for every element.
    pub fn has_one_exponent(&self) -> bool {
        let numbers = &self.material.parts[0].numbers;
        numbers.iter().skip(1).all(|column| column.0.len() == 1)
            && numbers
                .iter()
                .chain(&self.material.numbers)
                .all(|column| !column.0.is_empty())
    }

    #[inline]
    pub fn at(&self, i: usize) -> Service<'_> {
        let ([yield_strength, toughness], [first, second]) = (self.material.at(i), self.load.at(i));
        let load = match self.load.tables.first() {
            None => Load::Constant {
                max: first,
                min: second,
            },
            Some(rows) => Load::Block {
                rows: rows.as_chunks().0,
                peak: first,
                cycles: second,
            },
        };
        Service::new(
            (self.make_law)(&self.material.parts[0], i, &self.departures),
            load,
            yield_strength,
            toughness,
            self.range,
        )
    }
}
