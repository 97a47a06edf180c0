import http from 'node:http'; import https from 'node:https'; import http2 from 'node:http2'; import net from 'node:net'; import tls from 'node:tls'; import {once} from 'node:events'; import {buffer} from 'node:stream/consumers';
import {throttleServer} from '@x/throttle/node';
import fs from 'node:fs'; import {spawn} from 'node:child_process';
const B=Buffer.alloc(60000,'x'); fs.writeFileSync('/tmp/thr/body',B); const cert=JSON.parse(fs.readFileSync('/tmp/thr/cert.json'));
process.on('warning',w=>console.log('   warn:',w.message.slice(0,90))); process.on('uncaughtException',e=>console.log('   uncaught',e.stack.slice(0,400)));
const h=async(q,r)=>{const b=await buffer(q); r.end(b.length?String(b.length):B)};
const raw=s=>{s.on('error',()=>{});let n=0;s.on('data',c=>{n+=c.length; if(n==1)s.end(B); if(n==60000)s.end('60000')})};
const kinds={net:()=>net.createServer(raw),tls:()=>tls.createServer(cert,raw),http:()=>http.createServer(h),https:()=>https.createServer(cert,h),h2c:()=>http2.createServer(h),h2:()=>http2.createSecureServer(cert,h)};
for(const [k,mk] of Object.entries(kinds)) for(const fed of ['self','fed','front']){ let out=[];
 for(const way of ['read','write']){ const s=mk(); const f=fed=='self'?s:net.createServer(c=>s.emit('connection',c));
  const l=throttleServer(fed=='front'?f:s,{[way]:{bytesPerSecond:200000,burst:2000}}); await once(f.listen(0,'127.0.0.1'),'listening'); const port=f.address().port;
  const c=spawn('/usr/bin/node',['/tmp/thr/cl.mjs',k,way,port],{stdio:['ignore','pipe','inherit']}); out.push(way+' '+String(await buffer(c.stdout)).trim()+' passed '+l[way].bytesPassed); f.close(); l.dispose()}
 console.log(k,fed,out.join(' | '))}
process.exit()
