package dev.versionx.ecosystem.python;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.error.ErrorCode;
import dev.versionx.http.Http;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimpleIndexPageTest {
    @AutoClose
    private final Loopback server = new Loopback();

    private List<DistributionFile> read(Path temporary, String page) {
        server.serve("/lib/", page.startsWith("{") ? "application/vnd.pypi.simple.v1+json" : "text/html", page);
        return SimpleIndexPage.read(
                new Sandbox(temporary).context(), new Http(), ConfiguredIndex.at(server.url()), "lib");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {"meta": {"api-version": "2.0"}, "files": []}              | version "2.0"
        <meta name="pypi:repository-version" content="10.1">       | version "10.1"
        {"project-status": {"status": "quarantined"}, "files": []} | quarantined
        <meta name="pypi:project-status" content="quarantined">    | quarantined
        <a href="lib-1.0.zip">lib-1.0.zip</a><a href="lib-1.       | ends too early
        <a href="lib-1.0.zip">lib-1.0.zip</a><a href="lib-1.1.zip">l | ends too early
        {"meta": {"api-version": "1.0"}, "files": [{"filename": "lib | ends too early
        """)
    void anUnknownMajorVersionAQuarantineAndHalfAPageAreErrors(String page, String words, @TempDir Path temporary) {
        assertFails(ErrorCode.NETWORK, () -> read(temporary, page), "Cannot look up lib", words);
    }

    @Test
    void inJsonOnlyATruthyValueYanks(@TempDir Path temporary) {
        assertThat(read(temporary, """
            {"meta": {"api-version": "1.9"}, "files": [{"yanked": ""}, {"yanked": false}, {"yanked": true}, {"yanked": "why"}]}""")).extracting(DistributionFile::yanked).containsExactly(null, null, "", "why");
    }
}
