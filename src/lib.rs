mod model;
pub mod rotation;
pub mod sim;
