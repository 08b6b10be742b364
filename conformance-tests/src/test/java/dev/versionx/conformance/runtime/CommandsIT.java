package dev.versionx.conformance.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Archive;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** rtx's commands, as a person types them. */
class CommandsIT {
    private Sandbox box;
    private Mirror mirror;
    private Distribution versionx;

    @BeforeEach
    void publish(@TempDir Path temporary) {
        box = new Sandbox(temporary);
        mirror = new Mirror(box).node("20.1.0", "Iron").node("20.2.0", "Iron").node("22.1.0", "");
        versionx = new Distribution(box);
    }

    @AfterEach
    void close() {
        mirror.close();
    }

    private String shell(String script) {
        return versionx.shell("set -e\n" + script)
                .ok()
                .stdout()
                .replace(box.home() + "/.local/share/versionx/", "")
                .replace(box.home() + "/", "~/")
                .replace(box.root() + "/", "");
    }

    @Test
    void theReadingCommandsPrintWhatScriptsExpect() {
        assertThat(shell("""
            versionx -q i node 20.1.0
            versionx -q local node@22
            versionx ls
            versionx current
            versionx local node
            versionx where node@20
            versionx which npx
            versionx which npx --version --tool=node@20
            versionx ls-remote node 20
            versionx latest node@lts
            versionx alias get node lts/iron
            """)).isEqualTo("""
            ⏵  node     22.1.0 (set by .tool-versions)
               node     20.1.0
            node 22.1.0
            22
            installs/node/20.1.0
            installs/node/22.1.0/bin/npx
            20.1.0
            20.1.0
            20.2.0
            20.2.0
            20.2.0
            """);
    }

    @Test
    void theChangingCommandsWorkInTheHomeDirectory() {
        assertThat(shell("""
            cd
            versionx -q alias set node work 20
            versionx -q use -g --pin node@work
            versionx -q global node@22
            cat .config/versionx/config.toml .tool-versions
            versionx -q global --remove node
            versionx prune --dry-run | head -1
            versionx -q uninstall node@22
            versionx ls --parseable
            """)).isEqualTo("""
            [alias.node]
            work = "20"

            [runtimes]
            node = "20.2.0"
            nodejs 22
            Uninstall node 22.1.0
            node 20.2.0
            """);
    }

    @Test
    void execHandsOverInputArgumentsAndStatusAndNeverRunsAnotherVersion() {
        box.write(".nvmrc", "22\n");
        Distribution.Result missing = versionx.run("exec", "--", "node");
        assertThat(missing.status()).isEqualTo(1);
        assertThat(missing.stderr()).contains("node@22", "is not installed");
        assertThat(shell("echo in | versionx x node@20 -- sh -c 'node; cat; echo \"$1\"; exit 7' -- --json || echo $?"))
                .isEqualTo("v20.2.0\nin\n--json\n7\n");
    }

    @Test
    void execPassesOnATerm() throws IOException {
        Path ready = box.root().resolve("ready");
        box.run("mkfifo", ready.toString());
        try (Distribution.Running running = versionx.start(
                "exec", "--", "sh", "-c", "trap 'exit 42' TERM; echo >ready; while :; do sleep 0.1; done")) {
            Files.readString(ready);
            running.process().toHandle().destroy();
            assertThat(running.await().status()).isEqualTo(42);
        }
    }

    @Test
    void aSyncInstallsThePinnedNodeAndThenRunsNpmOnIt() {
        box.needs("npm").write("b/package.json", "{\"name\": \"b\", \"version\": \"1.0.0\"}");
        String real = box.run("node", "-p", "process.execPath").strip();
        String node = "#!/bin/sh\n[ \"$1\" = --version ] && exec echo v23.0.0\nPINNED=yes exec " + real + " \"$@\"\n";
        mirror.node(
                "23.0.0",
                "",
                new Archive()
                        .file("top/bin/node", node.getBytes(StandardCharsets.UTF_8))
                        .tarGz());
        box.write(".nvmrc", "23\n")
                .write(
                        "package.json",
                        "{\"dependencies\": {\"b\": \"file:b\"}, \"scripts\": {\"postinstall\": \"echo $PINNED > ran\"}}\n")
                .write(".npmrc", "registry=" + mirror.server().url() + "/\n");
        versionx.run("sync").ok();
        assertThat(box.read("ran")).isEqualTo("yes\n");
    }
}
