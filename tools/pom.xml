<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.versionx</groupId>
    <artifactId>versionx</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>versionx-tools</artifactId>
  <description>The catalog of operations and the dispatcher.</description>

  <dependencies>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-schemas</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-core</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>schemas</id>
            <phase>process-classes</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.versionx.tools.SchemaExport</mainClass>
              <arguments>
                <argument>${project.build.outputDirectory}/dev/versionx/tools/schemas</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
