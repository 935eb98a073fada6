//! Speed.
use crate::Context;
/// Time products
#[derive(clap::Args)]
pub struct Command {}
impl Command {
    pub fn run(self, _: &Context) -> anyhow::Result<()> {
        Ok(())
    }
}
