package dev.versionx.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.declared.DeclaredInstaller;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Failures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** The shipped tools, against the names in assets.csv. */
class ShippedToolsTest extends RuntimeCase {
    @ParameterizedTest
    @CsvFileSource(resources = "assets.csv")
    void aToolAsksForItsVendorsAssetAndFindsItsProgramThere(
            String tool, String version, String platform, String url, String checksums, String entry)
            throws IOException {
        DeclaredInstaller installer =
                (DeclaredInstaller) Installers.builtIn(tool).orElseThrow();
        assertThat(installer.url(version, Platform.named(platform).orElseThrow()))
                .isEqualTo(Optional.ofNullable(url));
        if (!platform.equals("x86_64-linux-gnu")) {
            return;
        }
        String base =
                installer.bases().stream().filter(url::startsWith).findFirst().orElseThrow();
        String path = "/" + tool + url.substring(base.length());
        String name = Artifact.fileName(url);
        String sum = mirror.serve(path, download(name, entry, tool + " " + version));
        String directory = path.substring(0, path.length() - name.length());
        if (checksums != null) {
            mirror.serve(directory + checksums, sum + "  " + name + "\n");
        } else {
            mirror.serve("/" + tool + "/releases.json", """
                [{"tag_name": "%s", "assets": [{"name": "%s", "digest": "sha256:%s"}]}]""".formatted(
                            directory.substring(tool.length() + 2, directory.length() - 1), name, sum));
        }

        assertThat(step(install(tool + "@" + version)).sha256()).isEqualTo(sum);

        assertThat(run(entry == null ? tool : Artifact.fileName(entry), tool + "@" + version))
                .isEqualTo(tool + " " + version);
    }

    private static byte[] download(String name, String entry, String output) throws IOException {
        if (entry == null) {
            return ("#!/bin/sh\necho " + output + "\n").getBytes(StandardCharsets.UTF_8);
        }
        Archive archive = new Archive().program(entry, output);
        if (!name.endsWith(".xz")) {
            return name.endsWith(".zip") ? archive.zip() : archive.tarGz();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (InputStream tar = new GZIPInputStream(new ByteArrayInputStream(archive.tarGz()));
                OutputStream xz = new XZOutputStream(bytes, new LZMA2Options(0))) {
            tar.transferTo(xz);
        }
        return bytes.toByteArray();
    }

    @Test
    void aMissingSystemDependencyIsNamedBeforeTheDownload() {
        box.env().put("PATH", box.home().toString());
        mirror.serve("/lazygit/v0.64.1/checksums.txt", "a".repeat(64) + "  lazygit_0.64.1_linux_x86_64.tar.gz\n");

        Failures.assertFails(ErrorCode.TOOL_FAILED, () -> install("lazygit@0.64.1"), "lazygit 0.64.1 needs git");

        assertThat(mirror.paths()).noneMatch(path -> path.endsWith(".tar.gz"));
    }
}
