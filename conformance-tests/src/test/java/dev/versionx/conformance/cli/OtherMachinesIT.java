package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** A plan on its way through other people's shells, chats, checkouts and locales. */
class OtherMachinesIT extends WorkspaceFixture {
    private static final String MEMBER = "packages/Işık-日本/package.json";

    @Override
    boolean testsTheProcess() {
        return true;
    }

    @Test
    void aPlanSavedByPowerShellAndPastedInAChatAppliesInACrlfCheckoutInTurkish() {
        sandbox.write(MEMBER, "{\n  \"name\": \"c\",\n  \"dependencies\": {\"left\": \"^1.0.0\"}\n}\n");
        sandbox.run("npm", "install", "--package-lock-only");
        sandbox.commit().env().put("LC_ALL", "C");
        String printed = sandbox.read(workspace.savePlan("plan.json", "update"));

        // Windows PowerShell decodes by the console's code page, and saves UTF-16 with CRLF.
        String piped = new String(printed.getBytes(StandardCharsets.UTF_8), Charset.forName("IBM437"));
        String pasted = "\uFEFFHere is the plan:\n\n```json\n" + piped + "```\n\nApply it?\n";
        sandbox.write("../home/plan.txt", pasted.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16LE));
        versionx.shell("git config core.autocrlf true && git rm -rq . && git checkout -q HEAD .")
                .ok();
        sandbox.env().put("VERSIONX_JAVA_OPTS", "-Duser.language=tr -Duser.country=TR");
        versionx.run("apply", sandbox.home().resolve("plan.txt").toString()).ok();

        workspace.assertUpdated();
        assertThat(sandbox.read(MEMBER))
                .isEqualTo("{\r\n  \"name\": \"c\",\r\n  \"dependencies\": {\"left\": \"^1.3.0\"}\r\n}\r\n");
        assertThat(sandbox.read("package-lock.json")).doesNotContainPattern("[^\r]\n");
    }
}
