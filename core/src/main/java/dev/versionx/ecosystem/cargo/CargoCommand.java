package dev.versionx.ecosystem.cargo;

import dev.versionx.error.VersionxException;
import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Starts the real cargo. */
final class CargoCommand {
    private static final Pattern INDEX = Pattern.compile("(https://[^\\s`]+/)config\\.json");

    private CargoCommand() {}

    /** It installs no toolchain, passes no flags to rustc, and keeps its build folders in the scratch copy. */
    static Command command(Context context, ScratchCopy scratch) {
        Command cargo = Command.require(context, "cargo", "Install Rust with rustup: https://rustup.rs")
                .env("RUSTUP_AUTO_INSTALL", "0")
                // Before 1.28.1, rustup has no such switch.
                .env(
                        "RUSTUP_DIST_SERVER",
                        scratch.aside("no-toolchains").toUri().toString())
                .env("CARGO_ENCODED_RUSTFLAGS", "")
                .env("CARGO_TARGET_DIR", scratch.aside("target").toString())
                .env("CARGO_BUILD_BUILD_DIR", scratch.aside("target").toString())
                .env("CARGO_TERM_COLOR", "never")
                .env("RUST_BACKTRACE", "0");
        return context.offline() ? cargo.env("CARGO_NET_OFFLINE", "true") : cargo;
    }

    /** The address of the default registry's sparse index, which is remembered for each cargo. */
    static String defaultIndex(Context context, Path workspace) {
        try (ScratchCopy scratch = ScratchCopy.create(context, workspace)) {
            Command cargo = command(context, scratch);
            Path memory = context.directories()
                    .cache()
                    .resolve("cargo")
                    .resolve(Digest.of(cargo.program() + " " + Files.getLastModifiedTime(cargo.program()))
                            .abbreviated());
            Matcher known = INDEX.matcher(
                    Files.isRegularFile(memory) ? Files.readString(memory, StandardCharsets.ISO_8859_1) : "");
            if (known.matches()) {
                return known.group(1);
            }
            Command.Result result = probe(cargo, scratch);
            Matcher said = INDEX.matcher(result.stderr());
            if (!said.find()) {
                throw result.failure(
                        "cargo did not say where its default registry is",
                        "It must be 1.68 or later. Run rustup default stable.");
            }
            PrivateFiles.replace(memory, said.group().getBytes(StandardCharsets.ISO_8859_1));
            return said.group(1);
        } catch (IOException e) {
            throw VersionxException.io("remember cargo's default registry", e);
        }
    }

    /**
     * No command prints the address. With a proxy setting that cannot be parsed, cargo fails before it opens a
     * connection, and names what it would have fetched. It runs at the file system's top, away from all settings.
     */
    private static Command.Result probe(Command cargo, ScratchCopy scratch) {
        scratch.write(CargoManifest.NAME, """
                [workspace]
                [package]
                name = "probe"
                version = "0.0.0"
                [lib]
                path = "lib.rs"
                [dependencies]
                any = "1"
                """);
        return cargo.in(Path.of("/"))
                .env("CARGO_HOME", scratch.aside("home").toString())
                .env("CARGO_REGISTRIES_CRATES_IO_PROTOCOL", "sparse")
                .env("CARGO_HTTP_PROXY", "none://")
                .env("CARGO_NET_RETRY", "0")
                .env("CARGO_NET_OFFLINE", "false")
                .unset("no_proxy")
                .unset("NO_PROXY")
                .with("generate-lockfile", "--manifest-path")
                .operands(scratch.path(CargoManifest.NAME).toString())
                .run();
    }
}
