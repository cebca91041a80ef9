fn main() -> std::process::ExitCode {
    focal::run()
}
