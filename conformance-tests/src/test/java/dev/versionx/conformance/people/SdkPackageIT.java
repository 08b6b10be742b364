package dev.versionx.conformance.people;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Page;
import dev.versionx.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SdkPackageIT {
    @Test
    void anOutsideMavenProjectBuildsAgainstTheJarsAndRunsAnUpdate(@TempDir Path temporary) {
        try (Shop shop = new Shop(temporary)) {
            Page page = Page.at("docs/reference/sdk.md");
            List<String> java = page.blocks("java");
            shop.pack("sdk");
            // The build's own repository stands in for the network, and is only read. The SDK cannot come from there.
            shop.sandbox
                    .needs("mvn")
                    .write("../home/settings.xml", """
                            <settings>
                              <localRepository>${env.HOME}/repository</localRepository>
                              <mirrors><mirror><id>build</id><mirrorOf>*,!versionx</mirrorOf><url>%s</url></mirror></mirrors>
                            </settings>
                            """.formatted(Tools.mavenPlugins("maven-compiler-plugin:3.16.0")
                            .toUri()))
                    .write("../outside/pom.xml", """
                            <project>
                              <modelVersion>4.0.0</modelVersion>
                              <groupId>outside</groupId><artifactId>outside</artifactId><version>1</version>
                              <properties><maven.compiler.release>17</maven.compiler.release></properties>
                              %s
                            </project>
                            """.formatted(
                                    page.blocks("xml").get(0).replace("/path/to/OUT", shop.sandbox.home() + "/out")))
                    .write(
                            "../outside/src/main/java/Update.java",
                            java.get(0) + "class Update { public static void main(String[] arguments) {" + java.get(1)
                                    + "core.update(UpdateOptions.apply()); }}");

            shop.versionx.shell("""
                    project=$PWD && cd ../outside && MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn -B -q -s ~/settings.xml \\
                      org.apache.maven.plugins:maven-compiler-plugin:3.16.0:compile org.codehaus.mojo:exec-maven-plugin:3.6.4:exec \\
                      -Dexec.executable=java -Dexec.args='-XX:TieredStopAtLevel=1 -cp %classpath Update' "-Dexec.workingdir=$project"
                    """).ok();

            assertThat(shop.manifest()).contains("^1.3.0");
            Distribution.Result listed = shop.versionx
                    .shell(
                            "cd ~/out/repository/dev/versionx/versionx-core/* && jar -tf *-sources.jar && jar -tf *-javadoc.jar")
                    .ok();
            assertThat(listed.stdout().lines())
                    .contains("dev/versionx/Core.java", "dev/versionx/Core.html", "dev/versionx/plan/Plan.html");
        }
    }
}
