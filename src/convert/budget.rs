//! Limits the steps that a conversion spends on running its source, and reports the progress.

/// Progress is reported after this many steps.
pub const STEPS_BETWEEN_REPORTS: u64 = 1 << 24;
/// The search for a shorter result gets the remaining steps divided by this.
const SHARE_FOR_A_RIVAL: u64 = 20;

/// The steps that evaluation may take, over all of its runs.
pub struct Budget<'a> {
    pub total: u64,
    spent: u64,
    progress: &'a mut dyn FnMut(f64),
}

impl<'a> Budget<'a> {
    /// `progress` is told from time to time what share of the `total` is spent.
    pub fn new(total: u64, progress: &'a mut dyn FnMut(f64)) -> Self {
        Self { total, spent: 0, progress }
    }

    pub fn spend(&mut self, steps: u64) {
        let reports = self.spent / STEPS_BETWEEN_REPORTS;
        self.spent = self.spent.saturating_add(steps);
        if self.spent / STEPS_BETWEEN_REPORTS != reports {
            self.report();
        }
    }

    /// Reports the progress now. Work that takes no steps calls this to show that it goes on.
    pub fn report(&mut self) {
        (self.progress)((self.spent as f64 / self.total.max(1) as f64).min(1.0));
    }

    /// Call this when there is a result already. Only a small share of the remaining steps then
    /// goes into finding a shorter one.
    pub fn reduce_for_a_rival(&mut self) {
        self.total = self.spent + self.left() / SHARE_FOR_A_RIVAL;
    }

    pub fn left(&self) -> u64 {
        self.total.saturating_sub(self.spent)
    }
}
