package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.Plans;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Command;
import dev.versionx.plan.Plan;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConsentTest extends Governed {
    @Test
    void anApprovalHoldsForOnePlanUntilItIsApplied() {
        rule("approve", NO_MAJORS);
        Plan plan = update();
        assertRefused(agent(), plan, ErrorCode.APPROVAL_REQUIRED, "a 2.0.0");
        user().policy().approve(plan);
        assertRefused(agent(), update("a"), ErrorCode.APPROVAL_REQUIRED);
        agent().apply(plan);
        sandbox.run("git", "checkout", ".");
        assertRefused(agent(), plan, ErrorCode.APPROVAL_REQUIRED);
    }

    @Test
    void anApprovalLiftsNoDenial() {
        rule("deny", NO_MAJORS);
        Plan plan = update();
        user().policy().approve(plan);
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED);
    }

    @Test
    void aWaiverLiftsItsRuleInItsScopeUntilItExpires() {
        rule("deny", "kind='max_bump'\nlevel='patch'");
        Map<String, String> before = sandbox.files();
        at("2027-01-01T00:00:00Z")
                .policy()
                .waive(
                        new WaiverRequest(
                                "r", "Says \"so\"\n[scope]", "30d", new Scope(List.of("a"), List.of()), "Tester"),
                        PlanOptions.apply());
        Plan onlyA = update("a");
        assertThat(at("2027-01-02T00:00:00Z").policy().check(onlyA).findings())
                .singleElement()
                .extracting(Verdict.Finding::liftedBy)
                .asString()
                .startsWith("waiver .versionx/waivers/r-");
        assertThat(at("2027-01-02T00:00:00Z").policy().check(update()).reasons())
                .contains("b 1.1.0")
                .doesNotContain("a 2.0.0");
        assertThat(at("2027-01-02T00:00:00Z").policy().explain().notes()).isEmpty();
        assertThat(at("2027-01-30T00:00:00Z").policy().explain().notes())
                .singleElement()
                .asString()
                .contains("expires soon");
        Verdict late = at("2027-01-31T00:00:00Z").policy().check(onlyA);
        assertThat(late.decision()).isEqualTo(Decision.DENY);
        assertThat(late.notes()).singleElement().asString().contains("expired at");
        user().undo(null, PlanOptions.apply());
        assertThat(sandbox.files()).isEqualTo(before);
        assertThat(sandbox.root().resolve(".versionx")).doesNotExist();
    }

    @Test
    void aWaiverWithNoExpiryOrBelowItsPolicyWaivesNothing() {
        rule("deny", NO_MAJORS);
        String waiver = "rule='r'\nreason='x'\nauthor='y'\n";
        sandbox.write(".versionx/waivers/w.toml", waiver)
                .write("apps/web/.versionx/waivers/w.toml", waiver + "expires=2999-01-01");
        Verdict verdict = user().policy().check(update());
        assertThat(verdict.decision()).isEqualTo(Decision.DENY);
        assertThat(verdict.notes()).singleElement().asString().contains("expires is missing");
        sandbox.write(".versionx/waivers/w.toml", waiver + "expires=2999-01-01");
        assertThat(user().policy().check(update()).decision()).isEqualTo(Decision.ALLOW);
    }

    @Test
    void signersCountOnceAndOnlyWhenTrusted() {
        sandbox.needs("ssh-keygen");
        rule(
                "deny",
                "kind='signatures'\ncount=2\n[keys]\none=['" + key("one") + "','" + key("spare") + "']\ntwin='"
                        + key("one") + "'\ntwo='" + key("two") + "'");
        key("stranger");
        Plan plan = update("b");
        for (String signer : List.of("one", "spare", "stranger")) {
            plan = sign(plan, signer);
        }
        assertRefused(user(), plan, ErrorCode.POLICY_DENIED, "needs 2 trusted signers, and has 1");
        Plan signed = sign(plan, "two");
        assertRefused(user(), update("a").withSignatures(signed.signatures()), ErrorCode.POLICY_DENIED, "and has 0");
        assertThat(signed.id()).isEqualTo(plan.id());
        String listed = Command.require(sandbox.context(), "ssh-keygen", "")
                .with("-lf")
                .operands(sandbox.home().resolve("two").toString())
                .run()
                .stdout();
        assertThat(PlanSignatures.describe(signed))
                .hasSize(4)
                .contains("Signed with the key " + listed.split(" ", -1)[1]);
        assertThat(PlanSignatures.describe(update("a").withSignatures(signed.signatures())))
                .singleElement()
                .asString()
                .contains("counts for nothing");
        assertThat(user().apply(Plan.fromJson(signed.toJson())).files()).containsExactly("package.json");
    }

    @Test
    void aPlanSignedOnOneMachineIsApprovedOnAnotherThatTrustsTheWorkspace() {
        sandbox.needs("ssh-keygen");
        rule("approve", NO_MAJORS + "\n[keys]\none='" + key("one") + "'");
        Plan plan = update();
        Plan signed = sign(plan, "one");
        sandbox.env()
                .put("VERSIONX_DATA_DIR", sandbox.home().resolve("elsewhere").toString());
        assertRefused(agent(), signed, ErrorCode.PLAN_UNTRUSTED);
        user().trust();
        assertRefused(agent(), plan, ErrorCode.PLAN_UNTRUSTED);
        String trusted = sandbox.read(PolicyFile.NAME);
        sandbox.write(PolicyFile.NAME, trusted + "two='" + key("two") + "'");
        assertRefused(agent(), signed, ErrorCode.PLAN_UNTRUSTED);
        sandbox.write(PolicyFile.NAME, trusted);
        assertThat(agent().apply(signed).files()).hasSize(2);
        assertThat(user().audit(2).get(1).detail()).isEqualTo("r: signature of one");
    }

    @Test
    void aDamagedSignatureCountsForNothing() {
        sandbox.needs("ssh-keygen");
        key("one");
        Plan signed = sign(update("b"), "one");
        byte[] signature = Base64.getDecoder()
                .decode(signed.signatures().get(0).path("signature").asString());
        for (int at = 0; at < signature.length; at++) {
            byte[] flipped = signature.clone();
            flipped[at] ^= 1;
            assertThat(SshKey.signerOf(
                            Base64.getEncoder().encodeToString(flipped),
                            signed.id().hex()))
                    .as("byte " + at)
                    .isEmpty();
            assertThat(SshKey.signerOf(
                            Base64.getEncoder().encodeToString(Arrays.copyOf(signature, at)),
                            signed.id().hex()))
                    .isEmpty();
        }
    }

    private String key(String name) {
        if (!Files.exists(sandbox.home().resolve(name))) {
            sandbox.run(
                    "ssh-keygen",
                    "-q",
                    "-t",
                    "ed25519",
                    "-N",
                    "",
                    "-C",
                    name,
                    "-f",
                    sandbox.home().resolve(name).toString());
        }
        return sandbox.read("../home/" + name + ".pub").strip();
    }

    private Plan sign(Plan plan, String key) {
        return Plans.open(sandbox.context()).sign(plan, sandbox.home().resolve(key));
    }
}
