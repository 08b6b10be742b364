<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.versionx</groupId>
    <artifactId>versionx</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>versionx-conformance-tests</artifactId>
  <description>Black-box tests of the built distribution.</description>

  <dependencies>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-core</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-schemas</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <versionx.build>${project.build.directory}</versionx.build>
            <versionx.dist>${project.basedir}/../cli/${build.folder}/dist</versionx.dist>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <!-- What depends most on the caller's streams, signals and environment runs again, through the daemon. -->
          <execution>
            <id>through-daemon</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <includes>
                <include>**/cli/StreamsIT.java</include>
                <include>**/mcp/StdioIT.java</include>
                <include>**/runtime/CommandsIT.java</include>
              </includes>
              <reportNameSuffix>daemon</reportNameSuffix>
              <summaryFile>${project.build.directory}/failsafe-reports/daemon-summary.xml</summaryFile>
              <systemPropertyVariables>
                <versionx.daemon>true</versionx.daemon>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The same, so that -Dtest can name an IT. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <versionx.build>${project.build.directory}</versionx.build>
            <versionx.dist>${project.basedir}/../cli/${build.folder}/dist</versionx.dist>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
