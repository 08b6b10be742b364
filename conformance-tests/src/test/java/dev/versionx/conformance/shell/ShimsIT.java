package dev.versionx.conformance.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.PrivateFiles;
import dev.versionx.testing.Installs;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ShimsIT extends ShellCase {
    @BeforeEach
    void shims() {
        sandbox.write(".tool-versions", "node 20\n").write("a/b/file", "");
        sandbox.env().merge("PATH", data + "/shims", (rest, ours) -> ours + ":" + rest);
    }

    private void expect(String script, String output, int jvms) {
        Distribution.Result result = bash(script).ok();
        assertThat(result.stdout()).isEqualTo(output + "\n");
        assertThat(jvms()).as(script).isEqualTo(jvms);
    }

    @Test
    void aShimAsksJavaOnceAndNoticesEveryKindOfChange() throws IOException {
        versionx.run("reshim").ok();
        expect("cd a/b; node -- --help '' $'\\xff' | od -An -c | tr -d ' \\n'; echo", "20.1.0----help377\\n", 1);
        expect("node; cd a; node; touch ../.tool-versions; node", "20.1.0\n20.1.0\n20.1.0", 0);
        expect(
                "cp -p .tool-versions old; echo 'node 22' >.tool-versions; touch -r old .tool-versions; cd a/b; node",
                "22.3.0",
                1);
        expect("cd a/b; echo 20 >../.nvmrc; node", "20.1.0", 1);
        expect("cd a/b; rm ../.nvmrc; node", "22.3.0", 0);
        Installs.add(sandbox, "node", "22.4.0");
        expect("node", "22.4.0", 1);
        PrivateFiles.deleteTree(data.resolve("installs/node/22.4.0"));
        expect("node", "22.3.0", 1);
        expect("RTX_NODE_VERSION=20 node; node", "20.1.0\n22.3.0", 1);
    }

    @Test
    void aShimBecomesItsToolAndObeysTrust() {
        Installs.program(data.resolve("installs/node/20.1.0/bin/pid"), "echo $$ $A");
        sandbox.write("versionx.toml", "[env]\nA = 'set'\n");
        versionx.run("reshim").ok();
        Distribution.Result refused = bash("pid");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.stderr()).contains("config_untrusted");
        expect(
                "versionx trust versionx.toml >/dev/null; [ \"$(exec sh -c 'echo $$ set; exec pid' | uniq | wc -l)\" = 1 ] && echo same",
                "same",
                2);
        assertThat(bash("versionx trust --untrust; pid").status()).isEqualTo(2);
    }

    @Test
    void aMissingPinIsAnErrorAndAnUnpinnedToolIsTheSystems() {
        Installs.program(data.resolve("installs/node/20.1.0/bin/only"), "echo ours");
        Installs.program(sandbox.home().resolve("other/shims/only"), "echo other");
        Installs.program(sandbox.home().resolve("bin/only"), "echo system");
        sandbox.write(".tool-versions", "node 18 20\n");
        versionx.run("reshim").ok();
        Distribution.Result missing = bash("PATH=$PATH:~/bin only");
        assertThat(missing.status()).isEqualTo(1);
        assertThat(missing.stderr()).contains("node@18", "is not installed");
        expect("cd; PATH=$PATH:~/other/shims:~/bin only", "system", 1);
        assertThat(bash("cd; only").stderr()).contains("has a program \"only\"");
    }

    @Test
    void shimsFollowAGlobalInstallAndAnApply() {
        Installs.program(data.resolve("installs/node/20.1.0/bin/npm"), "cp \"$0\" \"${0%/*}/$3\"; exit 7");
        versionx.run("reshim").ok();
        assertThat(bash("npm install -g tsc").status()).isEqualTo(7);
        assertThat(data.resolve("shims/tsc")).exists();
        versionx.run("uninstall", "node@20.1.0").ok();
        assertThat(data.resolve("shims").toFile().list()).containsExactlyInAnyOrder("java", "node");
    }

    @Test
    void aPluginsVariablesDoNotDoubleAndItsToolCanCallAsdfReshim() {
        Stream.of("list-all", "install")
                .forEach(script -> Installs.program(data.resolve("plugins/ruby/bin/" + script), "echo 3.2.0"));
        Installs.program(data.resolve("plugins/ruby/bin/exec-env"), "export RUBYLIB=hook:$RUBYLIB");
        Installs.program(
                data.resolve("installs/ruby/3.2.0/bin/gem"),
                "echo $RUBYLIB; cp \"$0\" \"${0%/*}/rake\"; asdf reshim ruby 3.2.0");
        sandbox.write(".tool-versions", "ruby 3.2.0\n");
        assertThat(bash("export RUBYLIB=mine; eval \"$(versionx env -s bash)\"; versionx x -- gem")
                        .ok()
                        .stdout())
                .isEqualTo("hook:mine\n");
        assertThat(data.resolve("shims/rake")).exists();
    }

    @Test
    void aShebangLineStartsJavaOnlyOnce() {
        Installs.program(sandbox.root().resolve("app.js"), "");
        sandbox.write("app.js", "#!/usr/bin/env -S versionx x node@22 -- node\n");
        expect("./app.js 1; ./app.js 2", "22.3.0 ./app.js 1\n22.3.0 ./app.js 2", 1);
    }
}
