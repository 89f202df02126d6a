"""A visitor who speaks Streamlit's protocol, so that a hundred fit on the server's own cores."""

import asyncio
import time

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

PATIENCE = 300


class Visitor:
    def __init__(self, url):
        self.url, self.page, self.query = url, "", ""
        self.widgets, self.faults, self.refusals, self.cached = {}, [], [], set()
        self.options = {}
        self.http = requests.Session()
        self.http.trust_env = False

    async def __aenter__(self):
        await asyncio.to_thread(self.http.get, self.url + "/_stcore/health", timeout=PATIENCE)
        address = self.url.replace("http", "ws") + "/_stcore/stream"
        self.socket = await connect(
            address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=PATIENCE
        )
        return self

    async def __aexit__(self, *_):
        await self.socket.close()
        self.http.close()

    async def open(self, page, query=""):
        self.page, self.query = page, query
        return await self._run()

    async def click(self, label):
        return await self._run(WidgetState(id=self.widgets[label], trigger_value=True))

    async def set(self, label, **value):
        return await self._run(WidgetState(id=self.widgets[label], **value))

    async def upload(self, name, data):
        state = WidgetState(id=self.widgets["Or upload your own"])
        ask = BackMsg(
            file_urls_request={"request_id": name, "file_names": [name], "session_id": self.session}
        )
        await self.socket.send(ask.SerializeToString())
        urls = (await self._until("file_urls_response")).file_urls_response.file_urls[0]
        token = {"X-Xsrftoken": self.http.cookies.get("_streamlit_xsrf", "")}
        sent = await asyncio.to_thread(
            self.http.put,
            self.url + urls.upload_url,
            files={"file": (name, data)},
            headers=token,
            timeout=PATIENCE,
        )
        sent.raise_for_status()
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        return await self._run(state)

    async def _run(self, *states):
        """The seconds until the whole page has been sent."""
        client = {
            "page_name": self.page,
            "query_string": self.query,
            "widget_states": {"widgets": states},
            "cached_message_hashes": self.cached,
        }
        start = time.perf_counter()
        await self.socket.send(BackMsg(rerun_script=client).SerializeToString())
        early = ForwardMsg.FINISHED_EARLY_FOR_RERUN
        while (await self._until("script_finished")).script_finished == early:
            pass
        return time.perf_counter() - start

    async def _until(self, wanted):
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), PATIENCE))
            kind = message.WhichOneof("type")
            if message.metadata.cacheable:
                self.cached.add(message.hash)
            if kind == "new_session":
                self.session = message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "delta" and message.delta.HasField("new_element"):
                self._see(message.delta.new_element)
            if kind == wanted:
                return message

    def _see(self, element):
        kind = element.WhichOneof("type")
        shown = getattr(element, kind)
        if kind == "exception":
            self.faults.append(shown.message)
        elif kind == "alert" and shown.format in (shown.ERROR, shown.WARNING):
            (self.refusals if "was not opened" in shown.body else self.faults).append(shown.body)
        elif hasattr(shown, "label") and hasattr(shown, "id"):
            self.widgets.pop(shown.label, None)  # so that the latest stand last
            self.widgets[shown.label] = shown.id
            self.options[shown.label] = list(getattr(shown, "options", []))
