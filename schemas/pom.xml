<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.versionx</groupId>
    <artifactId>versionx</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>versionx-schemas</artifactId>
  <description>Makes JSON Schemas from core's records, at build time.</description>

  <dependencies>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.victools</groupId>
      <artifactId>jsonschema-generator</artifactId>
    </dependency>
  </dependencies>
</project>
