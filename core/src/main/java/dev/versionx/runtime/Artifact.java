package dev.versionx.runtime;

/** One download of a runtime: the vendor's own address, and its SHA-256. */
public record Artifact(String url, String sha256) {
    public String fileName() {
        return fileName(url);
    }

    /** The last part of an address, decoded. */
    public static String fileName(String url) {
        return url.substring(url.lastIndexOf('/') + 1).replace("%2B", "+");
    }
}
