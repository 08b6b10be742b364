package dev.versionx.runtime.archive;

import java.util.List;
import java.util.Map;

/**
 * How a downloaded archive or program is laid out in the install directory.
 *
 * @param strip how many leading names of each entry are dropped
 * @param into the directory of the install that the entries go to
 * @param binary the name of a download that is the program itself
 * @param links symbolic links to make, each with what it points to
 * @param verify a program of the install, with the arguments that make it print its version
 * @param expect what that output must hold
 */
public record ArchiveLayout(
        int strip, String into, String binary, Map<String, String> links, List<String> verify, String expect) {}
