package dev.versionx.runtime.catalog;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.runtime.Build;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallSmokeTest;
import dev.versionx.runtime.Offer;
import dev.versionx.runtime.Platform;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.RuntimeVersions;
import dev.versionx.runtime.Source;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rust, by the user's rustup. Each version has a rustup home of its own, so the user's toolchains stay as they are. */
final class RustupInstaller implements RuntimeInstaller {
    private static final String BASE = "https://static.rust-lang.org";
    private static final Pattern MANIFEST =
            Pattern.compile("/channel-rust-(\\d+\\.\\d+\\.\\d+)\\.toml$", Pattern.MULTILINE);
    private static final Pattern CHANNEL =
            Pattern.compile("(beta|nightly)|(stable|beta|nightly)-(\\d{4}-\\d\\d-\\d\\d)");

    @Override
    public String id() {
        return "rust";
    }

    @Override
    public Level level() {
        return Level.BUILT_IN;
    }

    @Override
    public Set<Platform> platforms() {
        return EnumSet.allOf(Platform.class);
    }

    @Override
    public List<String> bases() {
        return List.of(BASE);
    }

    @Override
    public List<String> requires() {
        return List.of("rustup");
    }

    @Override
    public Map<String, String> aliases(Context context) {
        return Map.of("stable", "latest");
    }

    /** A toolchain's name may end in its host. */
    @Override
    public String spell(String version) {
        return RuntimeInstaller.super.spell(version).replaceFirst("-(x86_64|aarch64)-.*", "");
    }

    @Override
    public boolean isExact(String version) {
        return RuntimeInstaller.super.isExact(version)
                || CHANNEL.matcher(version).matches();
    }

    @Override
    public List<Offer> available(Source source) {
        return RuntimeVersions.sorted(
                MANIFEST.matcher(source.require(BASE + "/manifests.txt").text())
                        .results()
                        .map(match -> Offer.of(match.group(1))));
    }

    @Override
    public Optional<Build> locate(Source source, String version) {
        Matcher channel = CHANNEL.matcher(version);
        String manifest = channel.matches() && channel.group(3) != null
                ? channel.group(3) + "/channel-rust-" + channel.group(2)
                : "channel-rust-" + version;
        return source.get(BASE + "/dist/" + manifest + ".toml.sha256").map(found -> Build.UNVERIFIED);
    }

    @Override
    public boolean installsInPlace() {
        return true;
    }

    @Override
    public void install(Source source, Install install, Build build) {
        Path home = install.directory().resolve("rustup");
        Command rustup = Command.require(source.context(), "rustup", "Install rustup.")
                .in(install.directory().getRoot())
                .timeout(Duration.ofHours(1))
                .env("RUSTUP_HOME", home.toString())
                .unset("RUSTUP_TOOLCHAIN")
                .with("toolchain", "install")
                .operands(install.version())
                .with("--no-self-update")
                .option("--profile=", install.options().getOrDefault("profile", "default"));
        source.mirror().ifPresent(mirror -> rustup.env("RUSTUP_DIST_SERVER", mirror));
        listed(install, "components").forEach(name -> rustup.option("--component=", name));
        listed(install, "targets").forEach(name -> rustup.option("--target=", name));
        Command.Result result = rustup.run();
        if (!result.succeeded()) {
            throw new VersionxException(
                    ErrorCode.TOOL_FAILED,
                    "rustup could not install " + install + ":\n" + UntrustedText.block(result.stderr()),
                    "Nothing was installed.");
        }
        try (Stream<Path> toolchains = Files.list(home.resolve("toolchains"))) {
            Path toolchain = toolchains.findFirst().orElseThrow(() -> new NoSuchFileException(home.toString()));
            Files.createSymbolicLink(
                    install.directory().resolve("bin"), install.directory().relativize(toolchain.resolve("bin")));
        } catch (IOException e) {
            throw VersionxException.io("find the toolchain in " + home, e);
        }
    }

    @Override
    public void verify(Context context, Install install) {
        InstallSmokeTest.run(
                context,
                this,
                install,
                List.of("rustc", "--version"),
                CHANNEL.matcher(install.version()).matches() ? "" : install.version());
    }

    private static Stream<String> listed(Install install, String option) {
        return Arrays.stream(install.options().getOrDefault(option, "").split("[, ]+", -1))
                .filter(name -> !name.isEmpty());
    }
}
