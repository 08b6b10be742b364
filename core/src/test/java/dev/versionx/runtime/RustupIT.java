package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Loopback;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real rustup, against a distribution in its own format. */
class RustupIT extends RuntimeCase {
    private static final String HOST = "x86_64-unknown-linux-gnu";
    private static final String ARCHIVE = "/dist/2024-07-25/rustc-1.80.0-" + HOST + ".tar.gz";

    @BeforeEach
    void publish() {
        box.needs("rustup");
        String top = "rustc-1.80.0-" + HOST + "/";
        String sha256 = mirror.serve(
                "/rust" + ARCHIVE,
                new Archive()
                        .file(top + "rust-installer-version", bytes("3\n"))
                        .file(top + "components", bytes("rustc\n"))
                        .file(top + "rustc/manifest.in", bytes("file:bin/rustc\n"))
                        .program(top + "rustc/bin/rustc", "rustc 1.80.0")
                        .tarGz());
        String manifest = """
            manifest-version = "2"
            date = "2024-07-25"
            [profiles]
            minimal = ["rustc"]
            default = ["rustc"]
            complete = ["rustc"]
            [pkg.rust]
            version = "1.80.0"
            [pkg.rust.target.HOST]
            available = true
            url = "https://static.rust-lang.org%1$s"
            hash = "%2$s"
            components = [{ pkg = "rustc", target = "HOST" }]
            extensions = []
            [pkg.rustc]
            version = "1.80.0"
            [pkg.rustc.target.HOST]
            available = true
            url = "https://static.rust-lang.org%1$s"
            hash = "%2$s"
            """.replace("HOST", HOST).formatted(ARCHIVE, sha256);
        mirror.serve(
                "/rust/dist/channel-rust-1.80.0.toml.sha256",
                mirror.serve("/rust/dist/channel-rust-1.80.0.toml", bytes(manifest)) + "  channel-rust-1.80.0.toml\n");
        mirror.serve(
                "/rust/manifests.txt",
                "static.rust-lang.org/dist/2024-07-25/channel-rust-1.80.0.toml\nstatic.rust-lang.org/dist/2024-07-25/channel-rust-1.80.toml\nstatic.rust-lang.org/dist/2024-07-26/channel-rust-nightly.toml\n");
        box.write("rust-toolchain.toml", "[toolchain]\nchannel = \"stable\"\nprofile = \"minimal\"\n");
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @Test
    void itInstallsInPlaceAndThePlanSaysThatWeCannotVerifyIt() {
        assertThat(install().notes()).singleElement().asString().contains("cannot verify");
        assertThat(run("rustc")).isEqualTo("rustc 1.80.0");
        assertThat(box.home().resolve(".rustup")).doesNotExist();
    }

    @Test
    void itsMarkerStandsWhileItRunsAndAFailureLeavesNothing() {
        List<String> meanwhile = new CopyOnWriteArrayList<>();
        mirror.server().handle("/rust" + ARCHIVE, exchange -> {
            meanwhile.addAll(folder("rust"));
            Loopback.reply(exchange, 404, new byte[0]);
        });
        assertFails(ErrorCode.TOOL_FAILED, this::install, "rustup could not install rust 1.80.0");
        assertThat(meanwhile).contains(".1.80.0.incomplete", "1.80.0");
        assertThat(folder("rust")).isEmpty();
    }
}
