//! Prints what the aim scene's panes are given and show, for lessons.py.

fn main() -> serde_json::Result<()> {
    let out = std::io::BufWriter::new(std::io::stdout().lock());
    serde_json::to_writer(out, &tumble::internal::lesson_rounds())
}
