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
            <versionx.checkout>${project.basedir}/..</versionx.checkout>
            <versionx.build>${project.build.directory}</versionx.build>
            <versionx.dist>${project.basedir}/../cli/${build.folder}/dist</versionx.dist>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <!-- The same, so that -Dtest can name an IT. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <versionx.checkout>${project.basedir}/..</versionx.checkout>
            <versionx.build>${project.build.directory}</versionx.build>
            <versionx.dist>${project.basedir}/../cli/${build.folder}/dist</versionx.dist>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
