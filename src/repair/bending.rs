//! Secondary bending of a single lap, by Schijve's neutral line model.

/// The bending stress of each sheet at its outer row, over the `stress` in the first.
///
/// M = P w = E I w″, with long free sheets of the `outer` thicknesses. Between the outer rows,
/// which are `overlap` apart, the sheets bend as one beam of their `mean` thicknesses.
pub fn secondary_bending(
    stress: f64,
    outer: [f64; 2],
    mean: [f64; 2],
    modulus: [f64; 2],
    overlap: f64,
) -> [f64; 2] {
    let (tension, sides) = (stress * outer[0], [0.5, -0.5]);
    let sum = |of: &dyn Fn(usize) -> f64| of(0) + of(1);
    let axial = |i: usize| modulus[i] * mean[i];
    let neutral = sum(&|i| axial(i) * sides[i] * mean[i]) / sum(&axial);
    let arm = |i: usize| sides[i] * mean[i] - neutral;
    let rigidity = sum(&|i| axial(i) * (mean[i].powi(2) / 12.0 + arm(i).powi(2)));
    let joined = (tension / rigidity).sqrt();
    // The slopes at the two ends of the overlap, per unit offset at the near end and the far one.
    let (near, far) = (
        joined / (joined * overlap).tanh(),
        -joined / (joined * overlap).sinh(),
    );
    let free = [0, 1].map(|i| (12.0 * tension / (modulus[i] * outer[i].powi(3))).sqrt());
    // The neutral line steps by these at the outer rows, and its slope is continuous.
    let steps = [0, 1].map(|i| sides[i] * outer[i] - neutral);
    // near² - far² is joined², which is used to keep the digits of a short overlap.
    let determinant = joined * joined + near * (free[0] + free[1]) + free[0] * free[1];
    [0, 1].map(|i| {
        let pull = near * steps[i] + far * steps[1 - i];
        let offset = (joined * joined * steps[i] + free[1 - i] * pull) / determinant;
        6.0 * offset.abs() * outer[0] / outer[i].powi(2)
    })
}
