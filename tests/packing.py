"""Archives and server replies, built around some content."""

import io
import tarfile
import zipfile


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(content)
            archive.addfile(info, io.BytesIO(content))
    return data.getvalue()


def oai(*records):
    body = "".join(f"<record><header/><metadata>{record}</metadata></record>\n" for record in records)
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>\n{body}</ListRecords></OAI-PMH>'


def sru(*records):
    body = "".join(f"<s:record><s:recordData>{record}</s:recordData></s:record>" for record in records)
    return f'<s:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/"><s:records>{body}</s:records></s:searchRetrieveResponse>'
