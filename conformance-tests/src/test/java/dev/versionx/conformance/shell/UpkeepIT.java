package dev.versionx.conformance.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Installs;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class UpkeepIT extends ShellCase {
    @Test
    void settingsAndVariablesAreChangedAsInRtx() {
        assertThat(bash("""
            set -e
            export RTX_QUIET=1
            versionx settings set legacy_version_file false; versionx settings get legacy_version_file
            versionx settings unset legacy_version_file; versionx settings | grep legacy
            versionx env-vars 'NODE_ENV=a b' X=1; versionx env-vars --remove X
            eval "$(versionx env -s bash node@20)"; echo "$NODE_ENV$X"; node
            """).ok().stdout()).isEqualTo("false\nlegacy_version_file = true\na b\n20.1.0\n");
    }

    @Test
    void versionAndDoctorWorkBesideBrokenFiles() {
        sandbox.write("versionx.toml", "[settings\n").write("../home/.config/versionx/config.toml", "[settings\n");
        assertThat(versionx.run("version").ok().stdout()).startsWith("versionx ");
        assertThat(versionx.run("doctor", "--json").ok().json().path("problems").toString())
                .contains("versionx.toml:1", "not activated", "reshim");
    }

    @Test
    void clearingACacheThatIsSharedDeletesOnlyOurs() {
        sandbox.write("../home/shared/theirs", "").write("../home/shared/shell/entry", "");
        bash("RTX_CACHE_DIR=~/shared versionx cache clean").ok();
        assertThat(sandbox.home().resolve("shared").toFile().list()).containsExactly("theirs");
    }

    @Test
    void aCopyUpdatesItselfFromItsCheckoutAndThenImplodes() {
        sandbox.write("pom.xml", "").write("../home/.config/versionx/config.toml", "");
        Installs.program(sandbox.root().resolve("versionx"), "exit 1");
        sandbox.commit().run("git", "clone", "-q", ".", sandbox.home() + "/checkout");
        Installs.program(sandbox.root().resolve("versionx"), "echo \"$@\" >~/built");
        sandbox.commit();
        assertThat(bash("""
            set -e
            cp -a '%s' ~/copy; PATH=~/copy/bin:$PATH
            versionx self-update --from ~/checkout; cat ~/built
            versionx implode --dry-run
            if versionx implode; then exit 1; fi
            test -d ~/.local/share/versionx
            versionx implode --yes --quiet
            """.formatted(Distribution.launcher().getParent().getParent()))
                        .ok()
                        .stdout())
                .contains(
                        "Installed versionx ", "self-install --prefix " + sandbox.home() + "/copy\n", "rm -rf " + data);
        assertThat(List.of(data, sandbox.home().resolve("copy/lib/versionx"))).noneMatch(Files::exists);
        assertThat(sandbox.home().resolve("copy/bin")).isEmptyDirectory();
        assertThat(sandbox.home().resolve(".config/versionx/config.toml")).exists();
    }
}
