package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackagesIT {
    @Test
    void eachPackageRunsAnUpdateWhereverItIsUnpacked(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            shop.sandbox
                    .needs("dpkg-deb")
                    .env()
                    .putAll(Map.of(
                            "CHECKOUT", Distribution.checkout().toString(),
                            "VERSIONX_DIST",
                                    Distribution.launcher()
                                            .resolve("../..")
                                            .normalize()
                                            .toString(),
                            "JAVA_HOME", System.getProperty("java.home")));
            shop.versionx.shell("""
                    set -e
                    "$CHECKOUT/packaging/build.sh" ~/out tarball runtime deb
                    mkdir ~/'with java' ~/plain
                    tar -xzf ~/out/*-with-java.tar.gz -C ~/'with java' --strip-components 1 && rm ~/out/*-with-java.tar.gz
                    tar -xzf ~/out/*.tar.gz -C ~/plain --strip-components 1
                    dpkg-deb --extract ~/out/*.deb ~/deb
                    """).ok();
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
        }
    }
}
