package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Runtimes;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Parallel;
import dev.versionx.plan.Plan;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.runtime.pin.Active;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Mirror;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DownloadTest extends RuntimeCase {
    private static final String PATH = Mirror.nodeArchive("22.1.0");
    private static final byte[] ARCHIVE = Mirror.fakeNode("22.1.0").tarGz();

    @BeforeEach
    void publish() {
        mirror.node("22.1.0", "", ARCHIVE);
    }

    private Path part() {
        return box.context().directories().cache().resolve("downloads/" + Archive.sha256(ARCHIVE) + ".part");
    }

    private void assertNothingInstalled(ErrorCode code, String words) {
        assertFails(code, () -> use("node@22"), words);
        assertThat(folder("node")).isEmpty();
        assertThat(box.files()).isEmpty();
    }

    @Test
    void thePlanNamesVersionAddressAndChecksumAndDownloadsNothing() {
        Plan plan = planInstall("node@22");
        assertThat(step(plan))
                .extracting(RuntimeStep.Install::version, RuntimeStep.Install::mirror, RuntimeStep.Install::sha256)
                .containsExactly("22.1.0", mirror.server().url() + PATH, Archive.sha256(ARCHIVE));
        assertThat(mirror.paths()).doesNotContain(PATH);
        core().apply(plan);
        assertThat(run("npx", "node@22")).isEqualTo("npx");
    }

    @Test
    void aWrongChecksumOrAnErrorPageIsNamedAndTheRetryFetchesAfresh() {
        mirror.serve(PATH, Mirror.fakeNode("22.1.1").tarGz());
        assertNothingInstalled(ErrorCode.CHECKSUM_MISMATCH, "has the wrong checksum");
        mirror.serve(PATH, "<!DOCTYPE html><title>Not found</title>");
        assertNothingInstalled(ErrorCode.CHECKSUM_MISMATCH, "is an HTML page");
        mirror.server().fail(PATH, 404);
        assertNothingInstalled(ErrorCode.NETWORK, "answered 404");
        mirror.serve(PATH, ARCHIVE);
        use("node@22");
        assertThat(run("node")).isEqualTo("v22.1.0");
    }

    @Test
    void aWrongChecksumComesBeforeAnyOtherFaultAndLeavesNothingThatWasUnpacked() {
        box.env().put("VERSIONX_ALWAYS_KEEP_INSTALL", "1");
        mirror.serve(PATH, Mirror.fakeNode("22.1.0").link("top/out", "/tmp").tarGz());
        assertFails(ErrorCode.CHECKSUM_MISMATCH, () -> use("node@22"), "has the wrong checksum");
        assertThat(data().resolve("installs/node/.22.1.0.failed")).isEmptyDirectory();
    }

    @Test
    void nothingOfADamagedCachedArchiveIsInstalled() throws IOException {
        Path downloads =
                Files.createDirectories(box.context().directories().cache().resolve("downloads"));
        Archive other = new Archive().program("top/stray", "").file("top/long", new byte[1 << 20]);
        Files.write(downloads.resolve(Archive.sha256(ARCHIVE)), other.tarGz());
        use("node@22");
        assertThat(data().resolve("installs/node/22.1.0").toFile().list()).containsExactlyInAnyOrder("bin", "lib");
    }

    @Test
    void aLaterEntryReplacesAFileOrLinkAndIsNotWrittenThroughIt() {
        Archive archive = new Archive()
                .program("top/a/old", "a")
                .program("top/b/old", "b")
                .link("top/bin", "a")
                .program("top/bin/first", "")
                .link("top/bin", "b")
                .link("top/bin/node", "old")
                .program("top/bin/node", "v22.1.0");
        mirror.node("22.1.0", "", archive.tarGz());
        use("node@22");
        assertThat(data().resolve("installs/node/22.1.0/a").toFile().list()).containsExactlyInAnyOrder("old", "first");
        assertThat(run("old")).isEqualTo("b");
    }

    @Test
    void aCutDownloadInstallsNothingAndIsResumed() {
        mirror.server().handle(PATH, exchange -> {
            exchange.sendResponseHeaders(200, ARCHIVE.length);
            exchange.getResponseBody().write(ARCHIVE, 0, 1000);
            exchange.getResponseBody().flush();
            // The client drops what it has not read when the connection ends.
            for (int tries = 0; tries < 12_000 && part().toFile().length() < 1000; tries++) {
                LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
            }
        });
        assertNothingInstalled(ErrorCode.NETWORK, "was cut after 1000 bytes");
        mirror.server()
                .handle(
                        PATH,
                        exchange -> Loopback.reply(
                                exchange,
                                "bytes=1000-"
                                                .equals(exchange.getRequestHeaders()
                                                        .getFirst("Range"))
                                        ? 206
                                        : 404,
                                Arrays.copyOfRange(ARCHIVE, 1000, ARCHIVE.length)));
        use("node@22");
        assertThat(run("node")).isEqualTo("v22.1.0");
    }

    @Test
    void aFullDiskIsNamed() throws IOException {
        Assumptions.assumeTrue(Files.exists(Path.of("/dev/full")));
        Files.createDirectories(part().getParent());
        Files.createSymbolicLink(part(), Path.of("/dev/full"));
        assertNothingInstalled(ErrorCode.IO, "No space left");
    }

    static Stream<Archive> escapes() {
        return Stream.of(
                new Archive().program("top/../../../escaped", ""),
                new Archive().program("/escaped", ""),
                new Archive().link("top/out", "/tmp").program("top/out/escaped", ""),
                new Archive().link("top/lib/out", "../.."),
                new Archive().link("top/here", ".").link("top/out", "here/.."),
                new Archive().link("top/a/up", "..").link("top/a/up/out", ".."),
                new Archive().hardLink("top/copy", "../../state.db"));
    }

    @ParameterizedTest
    @MethodSource("escapes")
    void anEntryOrLinkThatEscapesIsRefused(Archive archive) {
        mirror.node("22.1.0", "", archive.program("top/bin/node", "v22.1.0").tarGz());
        assertNothingInstalled(ErrorCode.IO, "escapes its folder");
    }

    @Test
    void aProgramOfAnotherVersionIsNotInstalled() {
        mirror.node("22.1.0", "", Mirror.fakeNode("22.1.01").tarGz());
        assertNothingInstalled(ErrorCode.TOOL_FAILED, "is another version");
    }

    @Test
    void aFailedReinstallKeepsTheOldOne() {
        use("node@22.1.0");
        mirror.node("22.1.0", "", new Archive().program("top/README", "").tarGz());
        box.write("versionx.lock", "format = 1\n");
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> runtimes().install(List.of(), true, PlanOptions.apply()),
                "has no program node");
        assertThat(run("node")).isEqualTo("v22.1.0");
    }

    @Test
    void aFailureTakesBackThePlansEarlierInstalls() {
        mirror.node("20.1.0", "", Mirror.fakeNode("0.0.0").tarGz());
        assertFails(ErrorCode.TOOL_FAILED, () -> install("node@22", "node@20"));
        assertThat(folder("node")).isEmpty();
    }

    @Test
    void theChecksumIsMandatoryAndAnUnknownVersionListsTheNearest() {
        mirror.node("20.1.0", "").server().fail("/node/v22.1.0/SHASUMS256.txt", 404);
        assertNothingInstalled(ErrorCode.CHECKSUM_MISMATCH, "No checksum is published");
        assertFails(ErrorCode.NOT_FOUND, () -> install("node@21"), "20.1.0, 22.1.0");
        assertFails(ErrorCode.NOT_FOUND, () -> install("node@22.9.9"), "22.1.0");
        assertFails(ErrorCode.NOT_FOUND, () -> install("nod"), "Did you mean node?");
    }

    @Test
    void offlineUsesOnlyWhatWasDownloadedBefore() {
        Runtimes offline = Runtimes.open(box.context().withOffline(true));
        planInstall("node@22");
        assertFails(
                ErrorCode.NETWORK, () -> offline.install(List.of("node@22"), false, PlanOptions.apply()), "--offline");
        install("node@22");
        runtimes().uninstall(List.of("node@22"), false, PlanOptions.apply());
        mirror.server().requests().clear();
        offline.install(List.of("node@22"), false, PlanOptions.apply());
        assertThat(folder("node")).containsExactly("22.1.0");
        assertThat(mirror.paths()).isEmpty();
    }

    @Test
    void aPlansDownloadsRunAtOnce() {
        byte[] other = Mirror.fakeNode("20.1.0").tarGz();
        mirror.node("20.1.0", "", other);
        Runnable release = mirror.server().hold(PATH);
        mirror.server().handle(Mirror.nodeArchive("20.1.0"), exchange -> {
            release.run();
            Loopback.reply(exchange, 200, other);
        });
        Runtimes.open(box.context().withJobs(2)).install(List.of("node@22", "node@20"), false, PlanOptions.apply());
        assertThat(mirror.paths()).containsOnlyOnce(PATH);
    }

    @Test
    void projectsThatInstallTheSameVersionAtOnceDownloadItOnce() {
        List<Integer> projects = List.of(1, 2, 3);
        projects.forEach(number -> box.write("../p" + number + "/.nvmrc", "22\n"));
        Parallel.map(
                box.context(),
                3,
                projects,
                (shared, number) -> Runtimes.open(shared.withCwd(box.root().resolveSibling("p" + number)))
                        .install(List.of(), false, PlanOptions.apply()));
        assertThat(mirror.paths()).containsOnlyOnce(PATH);
        assertThat(folder("node")).containsExactly("22.1.0");
    }

    @Test
    void aDirectoryUnderItsMarkerIsNoInstall() {
        use("node@22");
        box.write(new InstallStore(box.context()).marker("node", "22.1.0").toString(), "");
        assertThat(runtimes().active(List.of()).active()).allMatch(Active::isMissing);
        install();
        assertThat(folder("node")).containsExactly("22.1.0");
    }
}
