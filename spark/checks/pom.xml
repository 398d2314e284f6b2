<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.covlda</groupId>
  <artifactId>covlda-spark-home</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <description>The jars of a Spark installation, for the checks beside this file.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>
</project>
