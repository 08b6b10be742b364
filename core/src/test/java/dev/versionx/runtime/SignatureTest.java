package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Signing;
import dev.versionx.testing.Archive;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class SignatureTest extends RuntimeCase {
    private static final byte[] ARCHIVE =
            new Archive().program("bin/tool", "1.0.0").tarGz();
    private static final String SUMS =
            "b".repeat(64) + "  other.tar.gz\n" + Archive.sha256(ARCHIVE) + "  tool.tar.gz\n";
    private TestKey key;

    private void publish(String signed) throws Exception {
        key = new TestKey();
        plugin("tool", """
            base = "%s/tool"
            versions = [{ url = "{base}/index.json" }]
            platforms = { x86_64-linux-gnu = "" }
            download = { url = "{base}/tool.tar.gz", checksums = "{dir}/SUMS" }
            signature = { of = "%s", suffix = ".sig", keys = ["%s"], key_url = "%1$s/key" }
            """.formatted(mirror.server().url(), signed, key.fingerprint()));
        mirror.serve("/key", key.published());
        mirror.serve("/tool/tool.tar.gz", ARCHIVE);
        mirror.serve("/tool/SUMS", SUMS);
    }

    private Signing planned() {
        return step(planInstall("tool@1.0.0")).signing();
    }

    @Test
    void aSignedListOfChecksumsIsVerifiedWhilePlanning() throws Exception {
        publish("checksums");
        mirror.serve("/tool/SUMS.sig", key.detached(SUMS.getBytes(StandardCharsets.UTF_8)));
        assertThat(planned()).isEqualTo(Signing.VERIFIED);
        mirror.serve("/tool/SUMS", SUMS.replace("bbbb", "cccc"));
        assertFails(ErrorCode.CHECKSUM_MISMATCH, this::planned, "SUMS.sig does not match");
        mirror.serve("/tool/SUMS.sig", "<html>Sign in</html>");
        assertFails(ErrorCode.CHECKSUM_MISMATCH, this::planned, "is no OpenPGP signature");
    }

    @Test
    void ofAClearSignedListOnlyTheSignedTextCounts() throws Exception {
        publish("checksums");
        mirror.serve("/tool/SUMS.sig", key.clearSigned(SUMS));
        mirror.serve("/tool/SUMS", "c".repeat(64) + "  tool.tar.gz\n");
        assertThat(step(planInstall("tool@1.0.0")).sha256()).isEqualTo(Archive.sha256(ARCHIVE));
        mirror.serve("/tool/SUMS.sig", key.clearSigned(SUMS).replace("bbbb", "cccc"));
        assertFails(ErrorCode.CHECKSUM_MISMATCH, this::planned, "does not match");
    }

    @Test
    void anotherKeyIsRefusedThoughItIsServedAsTheVendorsOrAppendedToIt() throws Exception {
        publish("checksums");
        TestKey other = new TestKey();
        mirror.serve("/tool/SUMS.sig", other.detached(SUMS.getBytes(StandardCharsets.UTF_8)));
        for (byte[] served : List.of(other.published(), key.publishedWithSubkeyOf(other))) {
            mirror.serve("/key", served);
            assertFails(ErrorCode.CHECKSUM_MISMATCH, this::planned, "which is not one of tool's");
        }
        box.write("../home/.config/versionx/keys/tool/new.asc", other.published());
        assertThat(planned()).isEqualTo(Signing.VERIFIED);
    }

    @Test
    void aSignedArchiveIsVerifiedBeforeItIsUnpacked() throws Exception {
        publish("archive");
        mirror.serve("/tool/tool.tar.gz.sig", key.detached(new byte[1]));
        assertThat(planned()).isEqualTo(Signing.ON_DOWNLOAD);
        assertFails(ErrorCode.CHECKSUM_MISMATCH, () -> install("tool@1.0.0"), "tool.tar.gz.sig does not match");
        assertThat(folder("tool")).isEmpty();
        mirror.serve("/tool/tool.tar.gz.sig", key.detached(ARCHIVE));
        install("tool@1.0.0");
        assertThat(folder("tool")).containsExactly("1.0.0");
    }

    @Test
    void aMirrorWithoutTheSignatureIsUnsignedAndASettingRefusesThat() throws Exception {
        mirror.node("22.1.0", "");
        Plan plan = planInstall("node@22");
        assertThat(plan.notes()).singleElement().asString().contains("node 22.1.0 is unsigned");
        box.env().put("VERSIONX_REQUIRE_SIGNATURES", "1");
        assertFails(ErrorCode.CHECKSUM_MISMATCH, () -> core().apply(plan), "require_signatures");
        box.env().remove("VERSIONX_REQUIRE_SIGNATURES");
        use("node@22");
        box.write("../home/.config/versionx/config.toml", "[settings]\nrequire_signatures = true\n");
        assertFails(
                ErrorCode.CHECKSUM_MISMATCH,
                () -> runtimes().install(List.of(), true, PlanOptions.planOnly()),
                "require_signatures");
        mirror.serve("/node/v22.1.0/SHASUMS256.txt.sig", new TestKey().detached(new byte[1]));
        assertFails(
                ErrorCode.CHECKSUM_MISMATCH,
                () -> runtimes().install(List.of(), true, PlanOptions.planOnly()),
                "not one of node's");
    }
}
