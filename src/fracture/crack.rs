//! One crack to grow, and the limits at which its growth ends.

use super::failure::Resistance;
use super::geometry::{Front, Geometry};
use super::laws::GrowthLaw;
use super::load::Load;
use super::retardation::Order;
use super::service::Service;
use super::track::Track;
use super::warning::{Warning, Warnings};
use crate::control::Control;
use crate::error::{Error, Result};

macro_rules! causes {
    ($($(#[$note:meta])* $variant:ident = $name:literal,)*) => {
        /// Why growth stopped.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum Cause {
            $($(#[$note])* $variant,)*
        }

        impl Cause {
            /// Every cause, in the order of their discriminants.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name in results.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

causes! {
    /// The crack reached the length at which it was to stop.
    #[default]
    FinalSize = "final_size",
    /// K reached the toughness, or the law's own Kc.
    Toughness = "toughness",
    /// The net section yielded.
    NetSection = "net_section",
    /// The crack reached an edge, or the end of a table of K.
    Limit = "geometry_limit",
    /// The crack stopped growing, and the life is infinite.
    Arrest = "arrest",
    /// The cycles ran out.
    MaxCycles = "max_cycles",
}

/// A crack after some cycles.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crack {
    /// Its age.
    pub cycles: f64,
    /// Infinite once it goes through the thickness.
    pub depth: f64,
    /// Along the surface.
    pub length: f64,
}

impl Crack {
    /// A new crack.
    pub fn new(depth: f64, length: f64) -> Self {
        Self {
            cycles: 0.0,
            depth,
            length,
        }
    }

    /// A new crack through the thickness.
    pub fn through(length: f64) -> Self {
        Self::new(f64::INFINITY, length)
    }
}

/// How a crack's growth ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct End {
    /// The crack then. Its cycles are infinite if it has arrested.
    pub crack: Crack,
    /// Why.
    pub cause: Cause,
}

impl End {
    /// The crack's length, or infinity if it has failed.
    pub fn surviving_length(&self) -> f64 {
        match self.cause {
            Cause::MaxCycles | Cause::Arrest | Cause::FinalSize => self.crack.length,
            _ => f64::INFINITY,
        }
    }

    pub(super) fn arrested(crack: Crack) -> Self {
        let cycles = f64::INFINITY;
        Self {
            crack: Crack { cycles, ..crack },
            cause: Cause::Arrest,
        }
    }
}

/// A part in service, and where to stop a crack in it that has not failed.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    /// The part.
    pub geometry: &'a Geometry,
    /// Its material and load.
    pub service: &'a Service,
    /// How the load's cycles are applied.
    pub order: Order,
    /// It may be infinite.
    pub final_length: f64,
    /// It may be infinite.
    pub max_cycles: f64,
    /// The stress under which failure is judged. Whatever it is, growth also ends where the law
    /// becomes unstable under the load, so 0 grows a crack as far as it can go.
    pub failure_stress: f64,
}

impl<'a> Case<'a> {
    /// Growth at the mean rate, until the load's largest stress breaks the part.
    #[inline]
    pub fn new(geometry: &'a Geometry, service: &'a Service) -> Self {
        Self {
            geometry,
            service,
            order: Order::Mean,
            final_length: f64::INFINITY,
            max_cycles: f64::INFINITY,
            failure_stress: service.load.peak(),
        }
    }

    /// Grows a crack to its end, and adds to `warnings`.
    pub fn grow(&self, start: Crack, warnings: &Warnings, control: &Control) -> Result<End> {
        self.run(start, &mut Track::new(warnings, control))
    }

    pub(super) fn run(&self, start: Crack, track: &mut Track) -> Result<End> {
        if !(start.length > 0.0 && start.length.is_finite() && start.depth > 0.0) {
            return Err(Error::Invalid(format!(
                "a crack must have a positive size, got {start:?}"
            )));
        }
        let end = if self.order.is_mean_under(&self.service.load) {
            let end = self.grow_averaged(start, track)?;
            let rough = self.order_matters(start, &end);
            track.warnings.note_if(rough, Warning::FewBlocks);
            end
        } else {
            self.grow_ordered(start, track)?
        };
        track.finish(self);
        let cut_short = end.cause == Cause::Limit && self.geometry.ends_with_table();
        track.warnings.note_if(cut_short, Warning::EndOfBetaTable);
        Ok(end)
    }

    /// Whether growth at the mean rate is rough for lasting so few blocks.
    pub fn order_matters(&self, start: Crack, end: &End) -> bool {
        let Load::Block { spectrum, .. } = &self.service.load else {
            return false;
        };
        let blocks = (end.crack.cycles - start.cycles) / spectrum.cycles();
        // A size, unlike a life, is good if a whole block would change it little.
        let slow = end.cause == Cause::MaxCycles
            && (end.crack.length / start.length).ln() < 0.002 * blocks;
        !slow
            && self
                .service
                .load
                .has_few_blocks_in(end.crack.cycles - start.cycles)
    }

    /// The length at which growth ends if nothing has failed, and why.
    #[inline]
    pub(super) fn last(&self) -> (f64, Cause) {
        let limit = self.geometry.limit();
        if self.final_length <= limit {
            (self.final_length, Cause::FinalSize)
        } else {
            (limit, Cause::Limit)
        }
    }

    /// By how much the stress is above the strength, and how the part then fails.
    #[inline]
    pub(super) fn overload(&self, front: &Front) -> (f64, Cause) {
        let stresses = self.service.resistance().stresses(front);
        let (excess, peak) = (
            self.failure_stress - stresses.least(),
            self.service.load.peak(),
        );
        if self.failure_stress < peak {
            let law = Resistance {
                yield_strength: f64::INFINITY,
                toughness: self.service.law.toughness(),
            };
            let unstable = peak - law.stresses(front).toughness;
            if unstable > excess {
                return (unstable, Cause::Toughness);
            }
        }
        (excess, stresses.cause())
    }

    /// Why a crack with this front has ended its life, if it has.
    pub(super) fn ended(&self, crack: Crack, front: &Front) -> Option<Cause> {
        let ((excess, failure), (last, stop)) = (self.overload(front), self.last());
        let causes = [
            (excess >= 0.0, failure),
            (crack.length >= last, stop),
            (crack.cycles >= self.max_cycles, Cause::MaxCycles),
        ];
        causes.iter().find(|(met, _)| *met).map(|&(_, cause)| cause)
    }
}
