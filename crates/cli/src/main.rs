//! The `tait` program.

fn main() {
    tait::run(std::env::args_os())
}
