//! A value for each leg.

/// A square table with its transpose, so that legs into a node lie side by side as well.
pub struct Table {
    size: usize,
    outward: Vec<i32>,
    /// `None` if the table is symmetric.
    inward: Option<Vec<i32>>,
}

impl Table {
    pub fn new(size: usize, symmetric: bool, entry: impl Fn(usize, usize) -> i32) -> Self {
        let mut outward = Vec::with_capacity(size * size);
        for from in 0..size {
            outward.extend((0..size).map(|to| entry(from, to)));
        }
        let transpose = || (0..size * size).map(|i| outward[i % size * size + i / size]).collect();
        let inward = (!symmetric).then(transpose).filter(|inward| *inward != outward);
        Self { size, outward, inward }
    }

    pub fn is_symmetric(&self) -> bool {
        self.inward.is_none()
    }

    #[inline(always)]
    pub fn at(&self, from: usize, to: usize) -> i32 {
        self.outward[from * self.size + to]
    }

    #[inline]
    pub fn from(&self, node: usize) -> &[i32] {
        &self.outward[node * self.size..][..self.size]
    }

    #[inline]
    pub fn to(&self, node: usize) -> &[i32] {
        &self.inward.as_ref().unwrap_or(&self.outward)[node * self.size..][..self.size]
    }
}
