//! `polyntt info`.

use std::thread;

use anyhow::Result;
use polyntt::Backend;

use crate::output::Value;
use crate::{Context, machine};

impl Context {
    /// The threads that a large call will use.
    pub(crate) fn thread_count(&self) -> usize {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        self.threads.filter(|&limit| limit > 0).map_or(cores, |limit| limit.min(cores))
    }
}

pub fn run(context: &Context) -> Result<()> {
    let (version, backend) = (env!("CARGO_PKG_VERSION"), Backend::detect()?);
    let available: Vec<_> = Backend::available().map(|backend| backend.to_string()).collect();
    let threads = context.thread_count();
    if context.output.json {
        return context.print(&[
            ("version", Value::Text(version)),
            ("cpu", Value::Text(&machine::cpu())),
            ("backend", Value::Text(backend.name())),
            ("available_backends", Value::Texts(&available)),
            ("threads", Value::Word(threads as u64)),
            ("max_len", Value::Word(polyntt::MAX_LEN as u64)),
        ]);
    }
    let (available, limit) = (available.join(", "), polyntt::MAX_LEN.ilog2());
    let cpu = machine::cpu();
    let text = format!(
        "polyntt {version}\nCPU: {cpu}\nback end: {backend} (this CPU runs {available})\nthreads: {threads}\n\
         longest product: 2^{limit} coefficients"
    );
    context.print(&[("info", Value::Text(&text))])
}
