//! A row of holes across a strip, and the cracks in it.
//!
//! Sites are numbered along the row: `2 i` is the left of hole `i` and `2 i + 1` its right.
//! Ligament `j` lies between sites `2 j - 1` and `2 j`, so the first and last end at a free edge.

/// A ligament counts as cut when less than this share of it is left, which allows for rounding
/// in tabulated sizes.
pub const CUT: f64 = 5e-4;

#[derive(Clone, Debug)]
pub struct Row {
    pub width: f64,
    pub radius: f64,
    pub centres: Vec<f64>,
    /// The uncracked length of each ligament.
    pub ligaments: Vec<f64>,
    /// The mean of the remote stresses before and after the row, per unit gross stress.
    pub far_stress: f64,
    /// The load per unit thickness on each hole, per unit gross stress.
    pub pins: Vec<f64>,
}

impl Row {
    /// `shares` is the share of the panel's load that each fastener takes out.
    pub fn new(width: f64, diameter: f64, centres: Vec<f64>, shares: &[f64]) -> Self {
        let radius = 0.5 * diameter;
        let starts = std::iter::once(0.0).chain(centres.iter().map(|x| x + radius));
        let ends = centres.iter().map(|x| x - radius).chain([width]);
        Self {
            width,
            radius,
            ligaments: starts.zip(ends).map(|(start, end)| end - start).collect(),
            centres,
            far_stress: 1.0 - 0.5 * shares.iter().sum::<f64>(),
            pins: shares.iter().map(|share| share * width).collect(),
        }
    }

    pub fn holes(&self) -> usize {
        self.centres.len()
    }
}

/// The ligament that a site faces.
#[inline]
pub fn ligament_of(site: usize) -> usize {
    site.div_ceil(2)
}

/// The values at the two sites that face ligament `j`, with 0 for a free edge.
#[inline]
pub fn facing(values: &[f64], j: usize) -> [f64; 2] {
    [
        if j > 0 { values[2 * j - 1] } else { 0.0 },
        values.get(2 * j).copied().unwrap_or(0.0),
    ]
}

/// Writes the sum of the values that face each ligament.
#[inline(always)]
pub fn facing_sums(values: &[f64], sums: &mut [f64]) {
    (sums[0], sums[sums.len() - 1]) = (values[0], values[values.len() - 1]);
    for (sum, [left, right]) in sums[1..].iter_mut().zip(values[1..].as_chunks().0) {
        *sum = left + right;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cracks {
    /// From the bore, per site. 0 is uncracked.
    pub sizes: Vec<f64>,
    /// Per ligament.
    pub cut: Vec<bool>,
}

impl Cracks {
    pub fn set(&mut self, row: &Row, sizes: &[f64]) {
        sizes.clone_into(&mut self.sizes);
        self.cut.clear();
        for (j, length) in row.ligaments.iter().enumerate() {
            self.cut.push(self.gap(row, j) < CUT * length);
        }
    }

    /// What is left of ligament `j`.
    #[inline]
    pub fn gap(&self, row: &Row, j: usize) -> f64 {
        let [left, right] = facing(&self.sizes, j);
        row.ligaments[j] - left - right
    }

    #[inline]
    pub fn has_tip(&self, site: usize) -> bool {
        self.sizes[site] > 0.0 && !self.cut[ligament_of(site)]
    }

    /// Whether a crack could still start at a site.
    #[inline]
    pub fn is_bare(&self, site: usize) -> bool {
        self.sizes[site] == 0.0 && !self.cut[ligament_of(site)]
    }

    /// Writes what is left of every ligament, and 0 where it is cut.
    #[inline(always)]
    pub fn gaps(&self, row: &Row, gaps: &mut Vec<f64>) {
        gaps.resize(self.cut.len(), 0.0);
        facing_sums(&self.sizes, gaps);
        for ((gap, length), &cut) in gaps.iter_mut().zip(&row.ligaments).zip(&self.cut) {
            *gap = if cut { 0.0 } else { length - *gap };
        }
    }

    /// The distance in radii from the centre of a hole to the nearest tip or bore of another slit.
    #[inline]
    pub fn clearance(&self, row: &Row, hole: usize) -> f64 {
        let across = |j: usize, own: usize| match j {
            _ if j == 0 || j == row.holes() || self.cut[j] => f64::INFINITY,
            _ => row.ligaments[j] - self.sizes[4 * j - 1 - own],
        };
        1.0 + across(hole, 2 * hole).min(across(hole + 1, 2 * hole + 1)) / row.radius
    }

    pub fn reach_an_edge(&self) -> bool {
        self.cut[0] || self.cut[self.cut.len() - 1]
    }

    /// Cuts ligament `j`. The tips in it share what was left.
    pub fn sever(&mut self, row: &Row, j: usize) {
        let [left, right] = facing(&self.sizes, j);
        let length = row.ligaments[j];
        let left = match (left > 0.0, right > 0.0) {
            (true, true) => (0.5 * (length + left - right)).clamp(0.0, length),
            (true, false) => length,
            _ => 0.0,
        };
        if j > 0 {
            self.sizes[2 * j - 1] = left;
        }
        if let Some(right) = self.sizes.get_mut(2 * j) {
            *right = length - left;
        }
        self.cut[j] = true;
    }

    /// Cuts every ligament that has nothing left. A hole at the end of a cut ligament gets a crack
    /// of at least `continuing` on its far side.
    pub fn close_up(&mut self, row: &Row, continuing: f64) {
        loop {
            for (j, length) in row.ligaments.iter().enumerate() {
                if !self.cut[j] && self.gap(row, j) < CUT * length {
                    self.sever(row, j);
                }
            }
            let mut changed = false;
            for (site, size) in self.sizes.iter_mut().enumerate() {
                if self.cut[ligament_of(site ^ 1)]
                    && !self.cut[ligament_of(site)]
                    && *size < continuing
                {
                    (*size, changed) = (continuing, true);
                }
            }
            if !changed {
                return;
            }
        }
    }

    pub fn have_linked_up(&self) -> bool {
        self.cut[1..self.cut.len() - 1].contains(&true)
    }

    /// Each lone hole or linked group, from left to right.
    #[inline]
    pub fn groups<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = Group> + 'a {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (first, mut last) = (next, next);
            let left = row.centres.get(first)? - row.radius - self.sizes[2 * first];
            while last + 1 < row.holes() && self.cut[last + 1] {
                last += 1;
            }
            next = last + 1;
            let right = row.centres[last] + row.radius + self.sizes[2 * last + 1];
            Some(Group {
                first,
                last,
                centre: 0.5 * (left + right),
                half: 0.5 * (right - left),
            })
        })
    }
}

/// Holes `first..=last` with their cracks, as one slit from tip to tip.
#[derive(Clone, Copy, Debug, Default)]
pub struct Group {
    pub first: usize,
    pub last: usize,
    pub centre: f64,
    pub half: f64,
}

impl Group {
    /// The sizes, left and right, of the cracks that `hole` would have if it were the only hole on
    /// the slit.
    #[inline]
    pub fn seen_from(&self, hole: usize, row: &Row, cracks: &Cracks) -> [f64; 2] {
        [
            cracks.sizes[2 * self.first] + (row.centres[hole] - row.centres[self.first]),
            cracks.sizes[2 * self.last + 1] + (row.centres[self.last] - row.centres[hole]),
        ]
    }

    /// The uniform pressure on the slit that gives the same K at one tip (0 left, 1 right) as the
    /// pin in `hole` does, taken as a pair of opposed point forces of half its load.
    #[inline]
    pub fn pin_pressure(&self, hole: usize, side: usize, row: &Row, cracks: &Cracks) -> f64 {
        let sizes = self.seen_from(hole, row, cracks);
        let lever = (sizes[1 - side] + row.radius) / (sizes[side] + row.radius);
        row.pins[hole] * lever.sqrt() / (std::f64::consts::TAU * self.half)
    }
}
