//! The fast model for eight crack states at once, a state to a lane, in single precision.
//!
//! It serves the states in which a panel spends most of its life: nothing has linked up, four modes
//! resolve every slit, and only next-door slits are near. The work is then the same for every
//! state, with no branches. A lane's result never depends on the other lanes. Lengths are in radii.

use std::f32::consts::PI;

use super::edges::Edges;
use super::modes::MODES;
use super::response::{self, CLEAR, K_FROM_D, K_FROM_MODES, MODES_FROM_D, MODES_FROM_PIN, OTHERS};
use crate::msd::cracks::Cracks;
use crate::msd::row::Row;
use crate::numerics::simd::{Octet, WIDTH, Wide};

/// A slit's half length may be this share of the distance to the next slit but one.
const FAR: f64 = 0.275;
/// Lanes that have not converged in this many rounds are left to the general solver.
const MOST_ROUNDS: usize = 6;

#[derive(Clone, Copy)]
struct Hole {
    from_left: f32,
    from_right: f32,
    to_next: f32,
    pin: f32,
}

/// What all the states of one row share. Matrices are by rows.
pub struct Plan {
    holes: Vec<Hole>,
    far_stress: f32,
    radius: f64,
    /// The least gap at an edge that the series covers, and the least gap over half length.
    least_margin: f64,
    least_gap: f64,
    reach: f32,
    terms: usize,
    /// From the moments followed by the D dipoles, to the series of S, to D and to its slope.
    to_s: Vec<f32>,
    to_d: Vec<f32>,
    to_slope: Vec<f32>,
    points: [f32; 4],
    analysis: [[f32; 4]; 4],
    openings: [[f32; 4]; 4],
}

impl Plan {
    pub fn new(row: &Row, edges: &Edges) -> Self {
        let (r, holes) = (row.radius, row.holes());
        let series = edges.covering(row, 0.5 * row.ligaments[0].min(row.ligaments[holes]));
        let terms = series.terms;
        let joined = |rows: usize, parts: [(&super::edges::Columns, f64); 2]| {
            let entry = |at: usize| {
                let (i, j) = (at / (terms + holes), at % (terms + holes));
                let ((part, factor), j) = if j < terms {
                    (parts[0], j)
                } else {
                    (parts[1], j - terms)
                };
                (part.entry(i, j) * factor) as f32
            };
            (0..rows * (terms + holes)).map(entry).collect()
        };
        let hole = |i: usize| Hole {
            from_left: (row.centres[i] / r) as f32,
            from_right: ((row.width - row.centres[i]) / r) as f32,
            to_next: row
                .centres
                .get(i + 1)
                .map_or(0.0, |next| (next - row.centres[i]) / r) as f32,
            pin: (row.pins[i] / r) as f32,
        };
        let modes = &MODES[0];
        Self {
            holes: (0..holes).map(hole).collect(),
            far_stress: row.far_stress as f32,
            radius: r,
            least_margin: (0.5 * row.width * (1.0 - series.reach.tanh())).max(super::EDGE_GAP * r),
            least_gap: modes.least_gap,
            reach: series.reach as f32,
            terms,
            to_s: joined(
                terms,
                [(&series.s_from_moments, 1.0), (&series.s_from_dipoles, r)],
            ),
            to_d: joined(
                holes,
                [(&series.d_from_moments, r), (&series.d_from_dipoles, r * r)],
            ),
            to_slope: joined(
                holes,
                [
                    (&series.slope_from_moments, r),
                    (&series.slope_from_dipoles, r * r),
                ],
            ),
            points: modes.points[0].map(|x| x as f32),
            analysis: modes.analysis.first_block(),
            openings: modes.dipoles.first_block(),
        }
    }

    /// Whether this state can take a lane.
    #[inline(always)]
    pub fn serves(&self, row: &Row, cracks: &Cracks) -> bool {
        let r = row.radius;
        // The last tip, and the centre and half length of the last two slits.
        let (mut tip, mut past) = (0.0f64, [(f64::NEG_INFINITY, 0.0); 2]);
        let mut last = f64::NEG_INFINITY;
        let mut fits = row.centres[0] - r - cracks.sizes[0] >= self.least_margin;
        for (&x, &[left, right]) in row.centres.iter().zip(cracks.sizes.as_chunks().0) {
            let (centre, half) = (x + 0.5 * (right - left), r + 0.5 * (left + right));
            let gap = centre - half - tip;
            fits &= (x - tip >= CLEAR * r || tip == 0.0) & (centre - half - last >= CLEAR * r);
            last = x;
            fits &= (gap >= self.least_gap * half) & (gap >= self.least_gap * past[0].1);
            fits &=
                (half <= FAR * (centre - past[1].0)) & (past[1].1 <= FAR * (centre - past[1].0));
            (tip, past) = (centre + half, [(centre, half), past[0]]);
        }
        fits && row.width - tip >= self.least_margin.max(self.least_gap * past[0].1)
    }
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Slit {
    sizes: [Octet; 2],
    /// From the centre of the hole.
    offset: Octet,
    half: Octet,
    shortness: [Octet; 2],
    response: [[Octet; 4]; response::ROWS],
    pin_modes: [Octet; 4],
    /// For the slit on each side and each point: t, and t / √(ζ² - 1). See [`super::modes::field`].
    near: [[[Octet; 2]; 4]; 2],
    incident: [Octet; 4],
    d: Octet,
    outgoing: [Octet; 4],
    refreshed_with: [Octet; 2],
    openings: [Octet; 4],
    /// The coefficients of 1 / x² to 1 / x⁴ in its field.
    multipoles: [Octet; 3],
    /// The incident modes from all but the slits next door.
    background: [Octet; 4],
    /// The last converged incident modes and D, from which the next solution starts.
    kept: [Octet; 5],
    amplitudes: [Octet; 2],
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Aligned<const N: usize>([Octet; N])
where
    [Octet; N]: Default;

/// Working memory for one thread.
#[derive(Default)]
pub struct Lockstep {
    slits: Vec<Slit>,
    /// For each slit, each term of the edge series at its four points.
    terms: Vec<Aligned<4>>,
    /// The moments of the opening dipoles, then the D dipole of each hole.
    sources: Vec<Aligned<1>>,
    reflected: Vec<Aligned<1>>,
}

/// A row of a matrix times the sources.
#[inline(always)]
fn dot<W: Wide>(row: &[f32], sources: &[Aligned<1>]) -> W {
    let mut sums = [W::splat(0.0); 4];
    let ((factors, rest), (quads, more)) = (row.as_chunks::<4>(), sources.as_chunks::<4>());
    for (factors, quad) in factors.iter().zip(quads) {
        for k in 0..4 {
            sums[k] = W::load(quad[k].0[0]).mul_add(W::splat(factors[k]), sums[k]);
        }
    }
    for (&factor, source) in rest.iter().zip(more) {
        sums[0] = W::load(source.0[0]).mul_add(W::splat(factor), sums[0]);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

/// `start` plus a constant matrix times four values.
#[inline(always)]
fn transform<W: Wide>(matrix: &[[f32; 4]; 4], values: [W; 4], mut start: [W; 4]) -> [W; 4] {
    for (sum, row) in start.iter_mut().zip(matrix) {
        for (&factor, value) in row.iter().zip(values) {
            *sum = value.mul_add(W::splat(factor), *sum);
        }
    }
    start
}

#[inline(always)]
fn load<W: Wide>(values: &[Octet; 4]) -> [W; 4] {
    [
        W::load(values[0]),
        W::load(values[1]),
        W::load(values[2]),
        W::load(values[3]),
    ]
}

#[inline(always)]
fn store<W: Wide>(values: [W; 4]) -> [Octet; 4] {
    [
        values[0].store(),
        values[1].store(),
        values[2].store(),
        values[3].store(),
    ]
}

impl Lockstep {
    /// Puts a state that the plan serves in a lane. Unless `warm`, the lane forgets its last one.
    #[inline(always)]
    pub fn put(&mut self, plan: &Plan, lane: usize, sizes: &[f64], warm: bool) {
        self.slits.resize(plan.holes.len(), Slit::default());
        let per_radius = 1.0 / plan.radius;
        for (slit, sizes) in self.slits.iter_mut().zip(sizes.as_chunks::<2>().0) {
            slit.sizes[0][lane % WIDTH] = (sizes[0] * per_radius) as f32;
            slit.sizes[1][lane % WIDTH] = (sizes[1] * per_radius) as f32;
        }
        if !warm {
            for slit in &mut self.slits {
                for (kept, value) in slit.kept.iter_mut().zip([1.0, 0.0, 0.0, 0.0, -1.0]) {
                    kept[lane] = value * plan.far_stress;
                }
            }
        }
    }

    /// A lane's K / √a per unit gross stress.
    #[inline(always)]
    pub fn take(&self, lane: usize, amplitudes: &mut [f64]) {
        for (slit, out) in self.slits.iter().zip(amplitudes.as_chunks_mut::<2>().0) {
            *out = [
                slit.amplitudes[0][lane % WIDTH].into(),
                slit.amplitudes[1][lane % WIDTH].into(),
            ];
        }
    }

    /// Solves the wanted lanes, and says which of them converged.
    #[inline(always)]
    pub fn solve<W: Wide>(
        &mut self,
        plan: &Plan,
        wanted: [bool; WIDTH],
        tolerance: f64,
    ) -> [bool; WIDTH] {
        let zero = W::splat(0.0);
        self.lay_out::<W>(plan);
        self.emit::<W>();
        let mut open = W::load(wanted.map(f32::from));
        let mut moved = zero;
        for round in 0..MOST_ROUNDS {
            let background = self.refresh::<W>(plan);
            self.receive::<W>(plan);
            self.emit::<W>();
            let near = self.receive::<W>(plan);
            let [change, drift] = self.emit::<W>();
            let before = std::mem::replace(&mut moved, drift);
            if round == 0 {
                continue;
            }
            // Each part of the stress is out by about the share by which its sources have moved,
            // and the next round would move less than this one as this one did than the last.
            let by_share = near
                .mul_add(change, background * drift)
                .scale(1.0 / plan.far_stress);
            let by_rate = drift * drift / before.max(W::splat(1e-20));
            let error = by_rate.if_below(by_share, by_rate, by_share);
            let done = error.if_below(W::splat(tolerance as f32 * plan.far_stress), open, zero);
            self.finish::<W>(plan, done);
            open = open - done;
            if open.store() == [0.0; WIDTH] {
                break;
            }
        }
        let open = open.store();
        std::array::from_fn(|lane| wanted[lane] && open[lane] == 0.0)
    }

    #[inline(always)]
    fn lay_out<W: Wide>(&mut self, plan: &Plan) {
        let (one, table) = (W::splat(1.0), &*response::NARROW);
        self.terms
            .resize(self.slits.len() * plan.terms, Aligned::default());
        self.sources
            .resize(plan.terms + self.slits.len(), Aligned::default());
        self.reflected.resize(plan.terms, Aligned::default());
        for (slit, hole) in self.slits.iter_mut().zip(&plan.holes) {
            let (left, right) = (W::load(slit.sizes[0]), W::load(slit.sizes[1]));
            let (offset, half) = (
                (right - left).scale(0.5),
                (left + right).mul_add(W::splat(0.5), one),
            );
            (slit.offset, slit.half) = (offset.store(), half.store());
            let v = [(one / (one + left)).sqrt(), (one / (one + right)).sqrt()];
            slit.shortness = [v[0].store(), v[1].store()];
            table.look_up(v, &mut slit.response);
            let per_half = one / half;
            let s = offset.scale(-1.0) * per_half;
            let (mut before, mut mode) = (W::splat(0.0), (one - s * s).sqrt().scale(1.0 / PI));
            for n in 0..4 {
                slit.pin_modes[n] = ((mode + W::load(slit.response[MODES_FROM_PIN][n]))
                    * per_half.scale(hole.pin))
                .store();
                slit.response[MODES_FROM_D][n] =
                    (W::load(slit.response[MODES_FROM_D][n]) * per_half).store();
                (before, mode) = (mode, (s + s) * mode - before);
            }
            slit.incident.copy_from_slice(&slit.kept[..4]);
            slit.d = slit.kept[4];
        }
        for ((slit, hole), terms) in self
            .slits
            .iter()
            .zip(&plan.holes)
            .zip(self.terms.chunks_exact_mut(plan.terms))
        {
            let [mut twice, mut term, mut before] = [[one; 4]; 3];
            for k in 0..4 {
                let x = W::load(slit.half).mul_add(W::splat(plan.points[k]), W::load(slit.offset));
                let (left, right) = (W::splat(hole.from_left) + x, W::splat(hole.from_right) - x);
                let inverse = one / (left * right);
                twice[k] = (left * left * inverse).ln().scale(1.0 / plan.reach);
                term[k] = inverse.scale(0.5 * (hole.from_left + hole.from_right));
                before[k] = (term[k] * twice[k]).scale(0.5);
            }
            for slot in terms {
                slot.0 = store(term);
                for k in 0..4 {
                    (before[k], term[k]) = (term[k], twice[k] * term[k] - before[k]);
                }
            }
        }
        for (i, hole) in plan.holes.iter().enumerate().take(self.slits.len() - 1) {
            let apart = W::splat(hole.to_next) + W::load(self.slits[i + 1].offset)
                - W::load(self.slits[i].offset);
            for (own, source, side, sign) in [(i + 1, i, 0, 1.0), (i, i + 1, 1, -1.0)] {
                let (half, per_half) = (
                    W::load(self.slits[own].half),
                    one / W::load(self.slits[source].half),
                );
                for (near, point) in self.slits[own].near[side].iter_mut().zip(plan.points) {
                    let zeta = half.mul_add(W::splat(sign * point), apart) * per_half;
                    let root = (zeta * zeta - one).sqrt();
                    *near = [
                        (zeta - root).scale(sign).store(),
                        ((zeta - root) / root).store(),
                    ];
                }
            }
        }
    }

    /// Finds what each slit sends out. Returns the largest change in the first two modes since the
    /// last sweep and since the last refresh.
    #[inline(always)]
    fn emit<W: Wide>(&mut self) -> [W; 2] {
        let [mut change, mut drift] = [W::splat(0.0); 2];
        for slit in &mut self.slits {
            let (incident, d) = (load::<W>(&slit.incident), W::load(slit.d));
            for n in 0..4 {
                let mut sum = W::load(slit.response[MODES_FROM_D][n])
                    .mul_add(d, incident[n] + W::load(slit.pin_modes[n]));
                for (column, mode) in slit.response.iter().zip(incident) {
                    sum = W::load(column[n]).mul_add(mode, sum);
                }
                if n < 2 {
                    change = (sum - W::load(slit.outgoing[n])).abs().max(change);
                    drift = (sum - W::load(slit.refreshed_with[n])).abs().max(drift);
                }
                slit.outgoing[n] = sum.store();
            }
        }
        [change, drift]
    }

    /// Updates what falls on each slit. Returns the largest stress that those next door add.
    #[inline(always)]
    fn receive<W: Wide>(&mut self, plan: &Plan) -> W {
        let mut largest = W::splat(0.0);
        for i in 0..self.slits.len() {
            let mut stresses = [W::splat(0.0); 4];
            for (side, source) in [i.wrapping_sub(1), i + 1].into_iter().enumerate() {
                let Some(source) = self.slits.get(source) else {
                    continue;
                };
                let q = load::<W>(&source.outgoing);
                for (stress, &[t, factor]) in stresses.iter_mut().zip(&self.slits[i].near[side]) {
                    let t = W::load(t);
                    *stress = t
                        .mul_add(q[3], q[2])
                        .mul_add(t, q[1])
                        .mul_add(t, q[0])
                        .mul_add(W::load(factor), *stress);
                }
            }
            largest = stresses[0].max(stresses[3]).max(largest);
            let slit = &mut self.slits[i];
            slit.incident = store(transform(&plan.analysis, stresses, load(&slit.background)));
        }
        largest
    }

    /// Recomputes the background and D. Returns the largest mean stress that they add.
    #[inline(always)]
    fn refresh<W: Wide>(&mut self, plan: &Plan) -> W {
        let (zero, far_stress) = (W::splat(0.0), W::splat(plan.far_stress));
        let (moments, dipoles) = self.sources.split_at_mut(plan.terms);
        for ((slit, hole), dipole) in self.slits.iter_mut().zip(&plan.holes).zip(dipoles) {
            let (q, half) = (load::<W>(&slit.outgoing), W::load(slit.half));
            let square = half * half;
            slit.refreshed_with = [slit.outgoing[0], slit.outgoing[1]];
            let scaled = [q[0] * square, q[1] * square, q[2] * square, q[3] * square];
            slit.openings = store(transform(&plan.openings, scaled, [zero; 4]));
            let fourth = scaled[0].mul_add(W::splat(0.375), scaled[2].scale(0.125)) * square;
            slit.multipoles = [
                scaled[0].scale(0.5).store(),
                (scaled[1] * half).scale(0.25).store(),
                fourth.store(),
            ];
            let mut from_modes = zero;
            for n in 0..4 {
                let coupling = W::load(slit.response[MODES_FROM_D][n]).scale(2.0 / (n + 1) as f32);
                from_modes = coupling.mul_add(W::load(slit.incident[n]), from_modes);
            }
            let [.., from_d, from_pin] = load::<W>(&slit.response[OTHERS]);
            dipole.0[0] = from_modes
                .mul_add(
                    square,
                    from_d.mul_add(W::load(slit.d), from_pin.scale(hole.pin)),
                )
                .store();
        }
        for (block, moments) in moments.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut sums = [zero; 4];
            for (slit, terms) in self
                .slits
                .iter()
                .zip(self.terms.as_chunks::<4>().0.chunks_exact(plan.terms / 4))
            {
                let openings = load::<W>(&slit.openings);
                for (sum, term) in sums.iter_mut().zip(&terms[block]) {
                    let term = load::<W>(&term.0);
                    *sum = term[0].mul_add(openings[0], term[1].mul_add(openings[1], *sum))
                        + term[2].mul_add(openings[2], term[3] * openings[3]);
                }
            }
            for (moment, sum) in moments.iter_mut().zip(sums) {
                moment.0[0] = sum.store();
            }
        }
        let width = self.sources.len();
        for (reflected, row) in self.reflected.iter_mut().zip(plan.to_s.chunks_exact(width)) {
            reflected.0[0] = dot::<W>(row, &self.sources).store();
        }

        let mut largest = zero;
        for (i, (terms, to_d)) in self
            .terms
            .chunks_exact(plan.terms)
            .zip(plan.to_d.chunks_exact(width))
            .enumerate()
        {
            let mut stresses = [zero; 4];
            for (term, reflected) in terms.iter().zip(&self.reflected) {
                for (stress, &term) in stresses.iter_mut().zip(&term.0) {
                    *stress = W::load(term).mul_add(W::load(reflected.0[0]), *stress);
                }
            }
            // Far slits act through the value, slope and curvature of their field at the centre.
            let [mut value, mut slope, mut curvature] = [zero; 3];
            let centre = W::splat(plan.holes[i].from_left) + W::load(self.slits[i].offset);
            for far in [
                0..i.saturating_sub(1),
                (i + 2).min(self.slits.len())..self.slits.len(),
            ] {
                for (source, hole) in self.slits[far.clone()].iter().zip(&plan.holes[far]) {
                    let y = W::splat(1.0)
                        / (centre - W::splat(hole.from_left) - W::load(source.offset));
                    let square = y * y;
                    let (first, second) = (
                        W::load(source.multipoles[0]),
                        W::load(source.multipoles[1]) * y,
                    );
                    value = W::load(source.multipoles[2])
                        .mul_add(square, first + second)
                        .mul_add(square, value);
                    slope = second
                        .mul_add(W::splat(1.5), first)
                        .mul_add(square * y, slope);
                    curvature = (first * square).mul_add(square, curvature);
                }
            }
            let slit = &mut self.slits[i];
            let half = W::load(slit.half);
            let bow = (curvature * half * half).scale(0.75);
            let mut modes = transform(
                &plan.analysis,
                stresses,
                [value + bow, zero - slope * half, bow, zero],
            );
            let d = dot::<W>(to_d, &self.sources);
            largest = modes[0].abs().max(d.abs()).max(largest);
            modes[0] = modes[0] + far_stress;
            (slit.background, slit.d) = (store(modes), (d - far_stress).store());
        }
        largest
    }

    /// Finds K, and keeps it and the solution in the lanes where `done` is 1.
    #[inline(always)]
    fn finish<W: Wide>(&mut self, plan: &Plan, done: W) {
        let zero = W::splat(0.0);
        let to_slope = plan.to_slope.chunks_exact(self.sources.len());
        for ((slit, hole), to_slope) in self.slits.iter_mut().zip(&plan.holes).zip(to_slope) {
            let (incident, d, half) = (
                load::<W>(&slit.incident),
                W::load(slit.d),
                W::load(slit.half),
            );
            let (slope, scale) = (dot::<W>(to_slope, &self.sources), half.scale(PI).sqrt());
            for side in 0..2 {
                let (own, other) = (
                    W::load(slit.shortness[side]),
                    W::load(slit.shortness[1 - side]),
                );
                let mut pressure = W::load(slit.response[OTHERS][side])
                    * own.scale(0.5 / PI * hole.pin)
                    / (other * half);
                pressure = W::load(slit.response[K_FROM_D][side]).mul_add(d, pressure);
                pressure = W::load(slit.response[K_FROM_D][2 + side]).mul_add(slope, pressure);
                for (&weight, mode) in slit.response[K_FROM_MODES + side].iter().zip(incident) {
                    pressure = W::load(weight).mul_add(mode, pressure);
                }
                slit.amplitudes[side] = zero
                    .if_below(done, scale * own * pressure, W::load(slit.amplitudes[side]))
                    .store();
            }
            for (kept, value) in
                slit.kept
                    .iter_mut()
                    .zip([incident[0], incident[1], incident[2], incident[3], d])
            {
                *kept = zero.if_below(done, value, W::load(*kept)).store();
            }
        }
    }
}
