//! A union-find over numbered elements.

/// Disjoint sets, stored as the index of each element's parent.
pub struct Groups(Vec<u32>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn join(&mut self, a: u32, b: u32) {
        // Skip the two searches if the elements share a parent, as most neighbours on a surface do.
        if self.0[a as usize] == self.0[b as usize] {
            return;
        }
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// The lowest number in the group of `at`.
    pub fn find(&mut self, mut at: u32) -> u32 {
        while self.0[at as usize] != at {
            self.0[at as usize] = self.0[self.0[at as usize] as usize];
            at = self.0[at as usize];
        }
        at
    }

    /// Returns the group number of each element, counted from 0, and the number of groups.
    pub fn numbered(mut self) -> (Vec<u32>, usize) {
        let mut count = 0;
        // A parent comes before its child, and so has its group's number already.
        for at in 0..self.0.len() {
            let parent = self.0[at] as usize;
            self.0[at] = if parent == at { count } else { self.0[parent] };
            count += u32::from(parent == at);
        }
        (self.0, count as usize)
    }
}
