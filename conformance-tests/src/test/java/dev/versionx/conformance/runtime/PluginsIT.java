package dev.versionx.conformance.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plugin commands, as a user types them. */
class PluginsIT {
    @Test
    void oneInstallAddsAProjectsPluginAndThenItsTool(@TempDir Path temporary) {
        Sandbox box = new Sandbox(temporary).needs("git").needs("bash");
        Distribution versionx = Distribution.warm(box);
        versionx.run("plugins", "new", "demo", "--script").ok();
        box.write("versionx-demo/bin/list-all", "#!/bin/sh\necho 1.0.0 1.1.0\n")
                .write(
                        "versionx-demo/bin/download",
                        "#!/bin/sh\nprintf '#!/bin/sh\\necho %s\\n' $ASDF_INSTALL_VERSION > \"$ASDF_DOWNLOAD_PATH/demo\"\n");
        box.run(
                "sh",
                "-ec",
                "cd versionx-demo; git init -q; git add -A; git -c user.name=T -c user.email=t@example.invalid commit -qm T");
        box.write(
                "versionx.toml",
                "[plugins]\ndemo = '" + box.root().resolve("versionx-demo") + "'\n[runtimes]\ndemo = '1'\n");
        box.env().put("VERSIONX_TRUSTED_CONFIG_PATHS", box.root().toString());

        assertThat(versionx.run("install").ok().stdout())
                .contains("will run that repository's code", "Install demo 1.1.0");

        assertThat(versionx.run("exec", "--", "demo").ok().stdout()).isEqualTo("1.1.0\n");
        assertThat(versionx.run("plugin", "list", "--all").ok().stdout())
                .containsPattern("demo +script\n")
                .containsPattern("jq +built in\n");
        versionx.run("plugins", "uninstall", "demo").ok();
        assertThat(versionx.run("plugins", "ls").ok().stdout()).isEmpty();
    }
}
