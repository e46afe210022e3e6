//! Tells whoever waits for a long piece of work how far it has got.

use std::sync::Arc;

type Listener = dyn Fn(&'static str, f32) + Send + Sync;

/// The default tells nobody.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Listener>>);

impl Progress {
    pub fn new(listener: impl Fn(&'static str, f32) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    /// `share` is how much of the whole is done when this `stage` begins, from 0 to 1.
    pub fn report(&self, stage: &'static str, share: f32) {
        if let Some(listener) = &self.0 {
            listener(stage, share);
        }
    }
}
