//! A link that was made with a model of the user's, kept until that model is opened.

use crate::app::start::ModelCounts;
use crate::app::{Common, Start, link};
use crate::model::Model;
use crate::scenes::AnySettings;
use crate::scenes::shared::ModelUse;

pub struct AwaitedModel {
    pub common: Common,
    /// The settings of the link's scene.
    settings: Box<dyn AnySettings>,
}

impl AwaitedModel {
    /// Returns `None` if the link asks for no model.
    pub fn of(Start { common, settings, .. }: &Start) -> Option<Self> {
        let settings = settings[common.scene].copy();
        common.has_own_model.then_some(Self { common: *common, settings })
    }

    pub fn link(&self) -> String {
        link::write(&self.common, self.settings.as_ref())
    }

    /// The model's counts, if the link gives them, and what the link's scene makes of the model.
    pub fn wanted(&self) -> WantedModel {
        WantedModel { counts: self.common.model_counts, model_use: self.settings.model_use() }
    }

    /// The link's settings with the model that `present` holds, if the link asks for that model.
    pub fn settings_with(&self, present: &dyn AnySettings) -> Option<Box<dyn AnySettings>> {
        let mut settings = self.settings.copy();
        settings.inherit(present);
        let counts = settings.model().as_deref().map(ModelCounts::of);
        let is_same = self.common.model_counts.is_none_or(|wanted| Some(wanted) == counts);
        (settings.has_own_model() && is_same && !settings.lacks_level()).then_some(settings)
    }
}

/// What the loader needs to know of a link that waits for its model.
pub struct WantedModel {
    counts: Option<ModelCounts>,
    pub model_use: ModelUse,
}

impl WantedModel {
    /// A link that gives no counts takes any model.
    pub fn is(&self, model: &Model) -> bool {
        self.counts.is_none_or(|counts| counts == ModelCounts::of(model))
    }
}
