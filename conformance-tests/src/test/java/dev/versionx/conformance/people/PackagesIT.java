package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagesIT {
    private static final String DPKG =
            "PATH=$PATH:/usr/sbin:/sbin dpkg --root \"$HOME/deb\" --log \"$HOME/dpkg.log\" --force-not-root";

    @Test
    void eachPackageRunsAnUpdateWhereverItIsUnpacked(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            shop.sandbox.needs("dpkg");
            shop.pack("tarball runtime deb");
            shop.versionx.shell("""
                    set -e
                    mkdir ~/'with java' ~/plain
                    tar -xzf ~/out/*-with-java.tar.gz -C ~/'with java' --strip-components 1 && rm ~/out/*-with-java.tar.gz
                    tar -xzf ~/out/*.tar.gz -C ~/plain --strip-components 1
                    """).ok();
            // A root of its own, with a copy of this machine's list of packages to meet the dependencies.
            shop.versionx
                    .shell("""
                    set -e
                    mkdir -p ~/deb/var/lib/dpkg/updates && cp /var/lib/dpkg/status ~/deb/var/lib/dpkg
                    dpkg-query -W -f '${Provides}' | grep java17-runtime-headless >/dev/null || elsewhere=--force-depends
                    """ + DPKG + " $elsewhere --install ~/out/*.deb")
                    .ok();
            assertThat(shop.versionx.shell(DPKG + " --status versionx").ok().stdout())
                    .contains("Status: install ok installed");
            assertThat(shop.sandbox.home().resolve("deb/usr/share/man/man1/versionx.1.gz"))
                    .exists();
            assertThat(shop.versionx
                            .shell("cat ~/plain/lib/versionx/*/launcher.sh")
                            .ok()
                            .stdout())
                    .doesNotContain(System.getProperty("java.home"));

            for (String prefix : List.of("plain", "deb/usr", "with java")) {
                Distribution.Result update = shop.versionx
                        .shell("git checkout -q . && VERSIONX_JAVA_OPTS=-XshowSettings:properties ~/'" + prefix
                                + "'/bin/versionx update")
                        .ok();
                assertThat(shop.manifest()).as(prefix).contains("^1.3.0");
                assertThat(update.stderr())
                        .containsPattern(
                                prefix.equals("with java")
                                        ? "java.home = .*/with java/"
                                        : "java.class.path = .*/" + prefix + "/");
            }
            shop.versionx.shell(DPKG + " --purge versionx").ok();
            assertThat(shop.sandbox.home().resolve("deb/usr")).doesNotExist();
        }
    }
}
