//! Seeded random numbers.

/// Random numbers from a hash of a counter, the same on every machine (Steele, Lea and Flood's mixer).
pub struct Draw(pub u64);

impl Draw {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)]
            .into_iter()
            .fold(self.0, |bits: u64, (shift, factor): (u32, u64)| (bits ^ (bits >> shift)).wrapping_mul(factor));
        low + (high - low) * (mixed as f64 / u64::MAX as f64)
    }

    pub fn logarithmic(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    pub fn count(&mut self, low: u32, high: u32) -> u32 {
        self.between(f64::from(low), f64::from(high + 1)) as u32
    }
}
