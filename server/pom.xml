<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.versionx</groupId>
    <artifactId>versionx</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>versionx-server</artifactId>
  <description>MCP on stdio and HTTP, and plain JSON-RPC.</description>

  <dependencies>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-tools</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.versionx</groupId>
      <artifactId>versionx-prompts</artifactId>
    </dependency>
    <dependency>
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>mcp-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>mcp-json-jackson3</artifactId>
    </dependency>
    <dependency>
      <groupId>io.undertow</groupId>
      <artifactId>undertow-servlet</artifactId>
    </dependency>
  </dependencies>
</project>
