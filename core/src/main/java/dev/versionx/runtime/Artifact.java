package dev.versionx.runtime;

/** One download: the vendor's own address, and the SHA-256 of what is there. */
public record Artifact(String url, String sha256) {
    public String fileName() {
        return fileName(url);
    }

    /** The last part of an address, decoded. */
    public static String fileName(String url) {
        return url.substring(url.lastIndexOf('/') + 1).replace("%2B", "+");
    }
}
